import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import pytest

from mse_rel.report.publish import MANIFEST, PublishError, staging

OWNED = ["package.docx", "package.html", "package.pdf"]


def publish(folder, text, names=OWNED, meanwhile=lambda: None):
    with staging(folder, OWNED) as stage:
        for name in names:
            (stage.path / name).write_text(text)
        meanwhile()
    return stage.warnings


def contents(folder):
    return {path.name: path.is_file() and path.read_text() for path in folder.iterdir()}


def package(folder):
    return {name: text for name, text in contents(folder).items() if name != MANIFEST}


def test_a_package_replaces_the_last_and_spares_other_files(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    publish(tmp_path, "old")
    assert publish(tmp_path, "new", ["package.pdf"]) == []
    assert package(tmp_path) == {"notes.txt": "mine", "package.pdf": "new"}


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
def test_a_failure_leaves_things_as_they_were(tmp_path, error):
    def fail():
        raise error

    publish(tmp_path, "old")
    before = contents(tmp_path)
    for folder in (tmp_path, tmp_path / "not" / "yet"):
        with pytest.raises(error):
            publish(folder, "new", meanwhile=fail)
    assert contents(tmp_path) == before


def test_an_edited_file_that_is_no_longer_written_stays_with_a_warning(tmp_path):
    publish(tmp_path, "old")
    (tmp_path / "package.docx").write_text("edited")
    for text in ("new", "newer"):
        (warning,) = publish(tmp_path, text, ["package.pdf"])
        assert "package.docx" in warning
        assert package(tmp_path) == {"package.docx": "edited", "package.pdf": text}


def test_an_edited_file_is_set_aside_and_not_overwritten(tmp_path):
    publish(tmp_path, "old")
    for text in ("stamped", "stamped again"):
        (tmp_path / "package.pdf").write_text(text)
        (warning,) = publish(tmp_path, "new", ["package.pdf"])
    assert "package.kept-2.pdf" in warning
    expected = {"package.pdf": "new", "package.kept-1.pdf": "stamped", "package.kept-2.pdf": "stamped again"}
    assert package(tmp_path) == expected


@pytest.mark.parametrize("manifest", ["", "[1]", "null"])
def test_a_damaged_manifest_deletes_nothing(tmp_path, manifest):
    publish(tmp_path, "old")
    (tmp_path / MANIFEST).write_text(manifest)
    assert len(publish(tmp_path, "new", [])) == 3
    assert package(tmp_path) == dict.fromkeys(OWNED, "old")


@pytest.mark.parametrize("failing_move", range(7))
def test_a_file_that_cannot_be_moved_undoes_the_rest(tmp_path, monkeypatch, failing_move):
    publish(tmp_path, "old")
    (tmp_path / "package.pdf").write_text("edited")
    before, replace, moves = contents(tmp_path), Path.replace, iter(range(100))

    def held_open(source, target):
        if next(moves) == failing_move:
            raise PermissionError(13, "Permission denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", held_open)
    with pytest.raises(PublishError, match="open in another program"):
        publish(tmp_path, "new", ["package.html", "package.pdf"])
    assert contents(tmp_path) == before


def test_ctrl_c_waits_for_the_swap(tmp_path, monkeypatch):
    publish(tmp_path, "old")
    replace = Path.replace
    monkeypatch.setattr(Path, "replace", lambda *move: signal.raise_signal(signal.SIGINT) or replace(*move))
    with pytest.raises(KeyboardInterrupt):
        publish(tmp_path, "new")
    assert package(tmp_path) == dict.fromkeys(OWNED, "new")


def test_reports_at_once_do_not_mix(tmp_path):
    barrier = Barrier(6, timeout=60)
    with ThreadPoolExecutor(6) as pool:
        warnings = pool.map(lambda n: publish(tmp_path / "ab"[n % 2], str(n), meanwhile=barrier.wait), range(6))
        assert not any(list(warnings))
    for folder in "ab":
        assert sorted(package(tmp_path / folder)) == OWNED
        assert len(set(package(tmp_path / folder).values())) == 1


def test_the_scratch_folder_of_a_killed_run_is_swept(tmp_path):
    script = "import os\nfrom mse_rel.report.publish import staging\nwith staging('.', []): os._exit(0)"
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    assert len(contents(tmp_path)) == 1
    publish(tmp_path, "new")
    assert package(tmp_path) == dict.fromkeys(OWNED, "new")


def test_a_file_or_folder_in_the_way_is_named(tmp_path):
    (tmp_path / "file").write_text("mine")
    (tmp_path / "package.pdf").mkdir()
    with pytest.raises(PublishError, match="cannot be written"):
        publish(tmp_path / "file", "new")
    with pytest.raises(PublishError, match=r"package\.pdf is a folder"):
        publish(tmp_path, "new")
    assert contents(tmp_path) == {"file": "mine", "package.pdf": False}
