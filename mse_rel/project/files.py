"""Reading and writing files, whatever saved them."""

import codecs
import os
import re
import shutil
import unicodedata
import uuid
from dataclasses import dataclass
from pathlib import Path

from mse_rel.project import limits
from mse_rel.project.errors import quote, refusal, suggest

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAVE_AS_UTF8 = "Save the file as UTF-8 text"


@dataclass(frozen=True)
class Decoded:
    """Text with its line ends made `\\n`; `newline` is what they were."""

    text: str
    newline: str = "\n"
    warning: str | None = None


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise refusal(path, None, "this is a folder", "Name a file in it")
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise refusal(path, None, "there is no such file", missing_file_remedy(path)) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise refusal(path, None, f"the file cannot be read ({cause})", "Check its name and permissions") from None
    if len(data) > limits.FILE_BYTES:
        raise refusal(path, None, f"the file is over the limit of {limits.FILE_BYTES:,} bytes", "Split it")
    return data


def as_spelt_on_disk(path: Path) -> Path:
    """Windows and macOS find a file whatever its letter case, so a project from there must open anywhere."""
    if path.exists() or not path.name:
        return path
    folder = as_spelt_on_disk(path.parent)
    plain = unicodedata.normalize("NFC", path.name).casefold()
    others = folder.iterdir() if folder.is_dir() else ()
    matches = [other for other in others if unicodedata.normalize("NFC", other.name).casefold() == plain]
    return matches[0] if len(matches) == 1 else folder / path.name


def missing_file_remedy(path: Path) -> str:
    try:
        hint = suggest(path.name, (other.name for other in path.parent.iterdir()))
    except (OSError, ValueError):
        return "Check the name of its folder"
    return hint if hint.endswith("?") else "Check its name and folder"


def decode(data: bytes, path: Path) -> Decoded:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    warning = None
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise refusal(path, None, f"the file starts as {encoding.upper()} but is damaged", _SAVE_AS_UTF8) from None
        text, warning = _western(data, path)
    if "\0" in text:
        raise refusal(path, None, "this is not a text file", _SAVE_AS_UTF8)
    newline = "\r\n" if "\r\n" in text else "\n"
    text = unicodedata.normalize("NFC", text.lstrip("\ufeff").rstrip("\x1a"))
    return Decoded(re.sub(r"\r{1,2}\n|\r", "\n", text), newline, warning)


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) * 4 <= len(data):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _western(data: bytes, path: Path) -> tuple[str, str | None]:
    """A file does not say which code page it is in. Western text has its accents singly; other scripts come in runs."""
    text = data.decode("cp1252", errors="replace")
    if foreign := re.search(r"\ufffd|[^\x00-\x7f\xa0]{4}|[ÂÃ][\x80-\xbf]", text):
        line = text.count("\n", 0, foreign.start()) + 1
        raise refusal(path, line, "the text is not UTF-8, and its code page cannot be told", _SAVE_AS_UTF8)
    if letter := re.search(r"[À-ÖØ-öø-ÿŠŒŽšœžŸ]", text):
        line = text.count("\n", 0, letter.start()) + 1
        shown = quote(text.split("\n")[line - 1].strip())
        return text, f"{path.name} is not UTF-8 and was read as Windows-1252. Check that line {line} reads {shown}."
    return text, None


def write_atomically(path: Path, text: str, newline: str) -> None:
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        with partial.open("x", encoding="utf-8", newline=newline) as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if path.is_file():
            shutil.copymode(path, partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
