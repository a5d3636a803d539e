"""Runs Typst with the package's own fonts, and explains its failures."""

import importlib.util
import re
import shutil
import tempfile
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import typst

from mse_rel.report.render.model import FONTS, Picture, RenderError

ORIGIN_MARK = "// origin "
"""Starts a comment that holds the id of the node whose source follows."""

_MISSING_GLYPH = re.compile(r'the text `?"(.+?)"`? could not be displayed')
_SCRIPT_FONTS = {"CJK": "CJK SC", "HIRAGANA": "CJK JP", "KATAKANA": "CJK JP", "HANGUL": "CJK KR"}


def typeset(source: str, pictures: Mapping[str, Picture], origins: Mapping[str, str], **options: Any) -> Any:
    """Compile with the fonts that come with the product, so that every machine gives the same result.

    The system's fonts are tried only for a glyph that those lack.
    """
    with tempfile.TemporaryDirectory(prefix="mse-rel-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "package.typ").write_bytes(source.encode())
        for key, picture in pictures.items():
            (folder / f"{key}.{picture.suffix}").write_bytes(picture.content)
        fonts = [str(FONTS), str(_figure_fonts(folder / "fonts"))]

        def compile_with(system_fonts: bool) -> Any:
            main = str(folder / "package.typ")
            return typst.compile(main, root=name, font_paths=fonts, ignore_system_fonts=not system_fonts, **options)

        try:
            try:
                return compile_with(system_fonts=options["format"] != "pdf")
            except typst.TypstError as error:
                if not _MISSING_GLYPH.search(error.message):
                    raise
            return compile_with(system_fonts=True)
        except typst.TypstError as error:
            raise RenderError(_explain(error, source, origins)) from None


def _figure_fonts(folder: Path) -> Path:
    """matplotlib's fonts, less the one that draws a box for any character and would hide a missing glyph."""
    package = importlib.util.find_spec("matplotlib")
    assert package and package.origin
    folder.mkdir()
    for font in (Path(package.origin).parent / "mpl-data" / "fonts" / "ttf").glob("*.ttf"):
        if font.name.startswith(("DejaVuSans", "DejaVuSerif", "STIXGeneral", "STIXSiz", "cm")):
            shutil.copyfile(font, folder / font.name)
    return folder


def _explain(error: typst.TypstError, source: str, origins: Mapping[str, str]) -> str:
    if missing := _MISSING_GLYPH.search(error.message):
        character = re.sub(r"\\u\{(\w+)\}", lambda match: chr(int(match[1], 16)), missing[1])[0]
        name = unicodedata.name(character, "")
        script = name.partition(" ")[0]
        is_letter = unicodedata.category(character)[0] in "LM"
        family = _SCRIPT_FONTS.get(script, script.title() if is_letter else "Symbols 2")
        return (
            f"No font on this computer has the character {character} (U+{ord(character):04X} {name}), so the PDF "
            f"cannot show it. Install a font that has it, such as Noto Sans {family}, and report again."
        )
    place = "The package"
    for line in re.findall(r"package\.typ:(\d+)", error.diagnostic):
        if marks := re.findall(rf"(?m)^{ORIGIN_MARK}(\w+)", "\n".join(source.split("\n")[: int(line)])):
            place = origins[marks[-1]]
            break
    return f"{place} cannot be typeset: {error.message}"
