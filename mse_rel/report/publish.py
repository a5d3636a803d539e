"""Moves a finished package into its folder, all of it or none, and never at the cost of a user's file."""

import hashlib
import itertools
import json
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from filelock import FileLock, Timeout

MANIFEST = ".mse-rel.json"
_SCRATCH_PREFIX = ".mse-rel-staging-"
_LOCK_TIMEOUT = 120


class PublishError(Exception):
    """The output folder could not be written. What it held is unchanged."""


@dataclass
class Stage:
    """Write the package into `path`. Once it is published, `warnings` names the user's files that were kept."""

    path: Path
    warnings: list[str] = field(default_factory=list)


@contextmanager
def staging(directory: Path, owned: Collection[str]) -> Iterator[Stage]:
    """Yield a scratch folder whose files replace those in `directory` if the block succeeds.

    `owned` names every file that a package can have, whether or not this run writes it.
    """
    directory = Path(directory).resolve()
    created = [folder for folder in (directory, *directory.parents) if not folder.exists()]
    try:
        with ExitStack() as cleanup:
            with _explained(directory), _locked(directory):
                directory.mkdir(parents=True, exist_ok=True)
                _sweep(directory)
                # Beside its destination, so that each move is a rename.
                scratch = Path(tempfile.mkdtemp(prefix=_SCRATCH_PREFIX, dir=directory))
                cleanup.callback(_discard, scratch)
                cleanup.enter_context(FileLock(scratch / "in-use"))
                stage = Stage(scratch / "new")
                stage.path.mkdir()
            yield stage
            with _explained(directory), _locked(directory), _signals_deferred():
                stage.warnings += _publish(stage.path, directory, owned)
    except BaseException:
        with suppress(OSError), _locked(directory):
            for folder in created:
                folder.rmdir()
        raise


def _publish(new: Path, directory: Path, owned: Collection[str]) -> list[str]:
    hashes = {file.name: _hash(file) for file in sorted(new.iterdir())}
    earlier = _manifest(directory)
    (new / MANIFEST).write_text(json.dumps(hashes, indent=1) + "\n", encoding="utf-8")
    old = new.with_name("old")
    old.mkdir()
    moves, warnings = [], []
    for name in sorted({*owned, *hashes}):
        file = directory / name
        if file.is_dir() and name in hashes:
            raise PublishError(f"{file} is a folder, where the package needs a file. Move it away.")
        if not file.is_file():
            continue
        if _hash(file) in (earlier.get(name), hashes.get(name)):
            moves.append((file, old / name))
        elif name in hashes:
            kept = _free_name(file)
            moves.append((file, kept))
            warnings.append(f"{file} was edited, or not written by mse-rel. It is kept as {kept.name}.")
        else:
            warnings.append(f"{file} is not part of this package and may be out of date. It was left as it is.")
    if (directory / MANIFEST).exists():
        moves.append((directory / MANIFEST, old / MANIFEST))
    _move_all([*moves, *((new / name, directory / name) for name in [*hashes, MANIFEST])], directory)
    shutil.rmtree(old, ignore_errors=True)
    return warnings


def _move_all(moves: list[tuple[Path, Path]], directory: Path) -> None:
    done = []
    try:
        for source, target in moves:
            source.replace(target)
            done.append((source, target))
    except BaseException as error:
        for origin, destination in reversed(done):
            destination.replace(origin)
        if isinstance(error, OSError):
            raise PublishError(
                f"{directory / source.name} could not be replaced: {error.strerror}. "
                "If it is open in another program, close it and report again. The earlier package is unchanged."
            ) from error
        raise


def _free_name(file: Path) -> Path:
    names = (file.with_stem(f"{file.stem}.kept-{number}") for number in itertools.count(1))
    return next(name for name in names if not os.path.lexists(name))


def _discard(scratch: Path) -> None:
    # Files set aside by a swap that was neither finished nor undone are the only copy of the earlier package.
    if not any(scratch.glob("old/*")):
        shutil.rmtree(scratch, ignore_errors=True)


def _sweep(directory: Path) -> None:
    """Remove the scratch folders of runs that were killed."""
    for scratch in directory.glob(f"{_SCRATCH_PREFIX}*"):
        if (scratch / "new").is_dir():
            with suppress(OSError):
                with FileLock(scratch / "in-use", timeout=0):
                    pass
                _discard(scratch)


def _manifest(directory: Path) -> dict[str, str]:
    try:
        return dict(json.loads((directory / MANIFEST).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _hash(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _locked(directory: Path) -> FileLock:
    # The lock file may not be removed safely, so it is kept out of the user's folder.
    owner = os.getuid() if hasattr(os, "getuid") else ""
    key = hashlib.sha256(os.fsencode(os.path.normcase(directory).casefold())).hexdigest()[:2]
    return FileLock(Path(tempfile.gettempdir(), f"mse-rel-{owner}-{key}.lock"), timeout=_LOCK_TIMEOUT)


@contextmanager
def _explained(directory: Path) -> Iterator[None]:
    try:
        yield
    except Timeout as error:
        raise PublishError(f"Another report has been writing into {directory} for {_LOCK_TIMEOUT} s.") from error
    except OSError as error:
        raise PublishError(f"The output folder {directory} cannot be written: {error}") from error


@contextmanager
def _signals_deferred() -> Iterator[None]:
    """Hold Ctrl-C and SIGTERM back until the swap is whole."""
    received: list[int] = []
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    previous = {number: signal.signal(number, lambda caught, _: received.append(caught)) for number in numbers}
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)
        if received:
            raise KeyboardInterrupt
