"""Runs Typst with the package's own fonts, and explains its failures."""

import importlib.util
import json
import re
import shutil
import subprocess
import sys
import tempfile
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from mse_rel.report.render.model import FONTS, Picture, RenderError

ORIGIN_MARK = "// origin "
"""Starts a comment that holds the id of the node whose source follows."""

_MISSING_GLYPH = re.compile(r'the text `?"(.+?)"`? could not be displayed')
_SCRIPT_FONTS = {"CJK": "CJK SC", "HIRAGANA": "CJK JP", "KATAKANA": "CJK JP", "HANGUL": "CJK KR"}


def typeset(source: str, pictures: Mapping[str, Picture], origins: Mapping[str, str], **options: Any) -> list[bytes]:
    """One PDF, or a PNG for each page.

    Only the fonts that come with the product are used, so that every machine gives the same result, unless they lack
    a glyph.
    """
    is_pdf = options["format"] == "pdf"
    with tempfile.TemporaryDirectory(prefix="mse-rel-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "package.typ").write_bytes(source.encode())
        for key, picture in pictures.items():
            (folder / f"{key}.{picture.suffix}").write_bytes(picture.content)
        options["font_paths"] = [str(FONTS), str(_figure_fonts(folder / "fonts"))]
        options["output"] = "output-0.pdf" if is_pdf else "output-{p}.png"
        # Typst reports a missing glyph only in a PDF.
        error = _compile(folder, ignore_system_fonts=is_pdf, **options)
        if error and _MISSING_GLYPH.search(error["message"]):
            error = _compile(folder, ignore_system_fonts=False, **options)
        if error:
            raise RenderError(_explain(error["message"], error["diagnostic"], source, origins))
        outputs = sorted(folder.glob("output-*"), key=lambda file: int(file.stem.removeprefix("output-")))
        return [file.read_bytes() for file in outputs]


def _compile(folder: Path, **options: Any) -> dict[str, str] | None:
    command = [sys.executable, "-P", str(Path(__file__).with_name("typst_process.py"))]
    done = subprocess.run(command, cwd=folder, input=json.dumps(options).encode(), capture_output=True, check=False)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2] or "it may have run out of memory"
        raise RenderError(f"Typst stopped with status {done.returncode}: {cause}")
    return json.loads(done.stdout) if done.stdout else None


def _figure_fonts(folder: Path) -> Path:
    """matplotlib's fonts, less the one that draws a box for any character and would hide a missing glyph."""
    package = importlib.util.find_spec("matplotlib")
    assert package and package.origin
    folder.mkdir()
    for font in (Path(package.origin).parent / "mpl-data" / "fonts" / "ttf").glob("*.ttf"):
        if font.name.startswith(("DejaVuSans", "DejaVuSerif", "STIXGeneral", "STIXSiz", "cm")):
            shutil.copyfile(font, folder / font.name)
    return folder


def _explain(message: str, diagnostic: str, source: str, origins: Mapping[str, str]) -> str:
    if missing := _MISSING_GLYPH.search(message):
        character = re.sub(r"\\u\{(\w+)\}", lambda match: chr(int(match[1], 16)), missing[1])[0]
        name = unicodedata.name(character, "")
        script = name.partition(" ")[0]
        is_letter = unicodedata.category(character)[0] in "LM"
        family = _SCRIPT_FONTS.get(script, script.title() if is_letter else "Symbols 2")
        return (
            f"No font on this computer has the character {character} (U+{ord(character):04X} {name}), so the PDF "
            f"cannot show it. Install a font that has it, such as Noto Sans {family}, and report again."
        )
    lines = source.split("\n")
    before = (lines[: int(number)] for number in re.findall(r"package\.typ:(\d+)", diagnostic))
    marks = (line for head in before for line in reversed(head) if line.startswith(ORIGIN_MARK))
    drawing = re.search(r"(\w+)\.svg:\d", diagnostic)
    key = drawing[1] if drawing else next(marks, "").removeprefix(ORIGIN_MARK)
    place = origins.get(key, "The package")
    return f"{place} cannot be typeset: {message}"
