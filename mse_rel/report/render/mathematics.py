"""LaTeX to Typst, MathML and Word's equations, many formulas to a call of pandoc."""

import io
import json
import re
import zipfile
from collections.abc import Callable, Mapping

from mse_rel.report.render.model import RenderError
from mse_rel.report.render.pandoc import pandoc

_BATCH = 4000  # bounds pandoc's memory
_DEGREE = re.compile(r"\^(?:\\circ(?![A-Za-z])|\{\\circ\})")
# Symbols that pandoc still calls by names that Typst has dropped. A string is matched only to be passed over.
_RENAMED = re.compile(r'"(?:\\.|[^"\\])*"|\\.|\bsect\b|\b(?:plus|minus|times|dot)\.circle\b|\bplanck\.reduce\b')


def to_typst(formulas: Mapping[str, str]) -> dict[str, str]:
    def rename(match: re.Match[str]) -> str:
        if match[0][0] in '"\\':
            return match[0]
        return match[0].replace("sect", "inter").replace(".circle", ".o").replace(".reduce", "")

    def split(output: bytes) -> list[str]:
        paragraphs = output.decode().strip().split("\n\n")
        return ["$" + (_RENAMED.sub(rename, text[1:-1]).strip().rstrip("\\") or '""') + "$" for text in paragraphs]

    return _convert(formulas, ["--to=typst"], split)


def to_mathml(formulas: Mapping[str, str]) -> dict[str, str]:
    def split(output: bytes) -> list[str]:
        # Browsers leave no space after the name of a function.
        text = output.decode().replace("<mo>&#8289;</mo>", '<mo lspace="0" rspace="0.15em">&#8289;</mo>')
        return re.findall(r"<semantics>(.*?)<annotation", text, flags=re.DOTALL)

    return _convert(formulas, ["--to=html", "--mathml"], split)


def to_word(formulas: Mapping[str, str]) -> dict[str, str]:
    def split(output: bytes) -> list[str]:
        text = zipfile.ZipFile(io.BytesIO(output)).read("word/document.xml").decode()
        return re.findall(r"<m:oMath(?: ?/>|>(.*?)</m:oMath>)", text, flags=re.DOTALL)

    return _convert(formulas, ["--to=docx", "--output=-"], split)


def _convert(formulas: Mapping[str, str], target: list[str], split: Callable[[bytes], list[str]]) -> dict[str, str]:
    def convert(batch: list[str]) -> list[str]:
        mathematics = ({"t": "Math", "c": [{"t": "DisplayMath"}, _DEGREE.sub(r"\\text{°}", tex)]} for tex in batch)
        blocks = [{"t": "Para", "c": [formula]} for formula in mathematics]
        source = json.dumps({"pandoc-api-version": [1, 23], "meta": {}, "blocks": blocks})
        output, warnings = pandoc(["--from=json", "--wrap=none", "--eol=lf", *target], source)
        if not warnings and len(converted := split(output)) == len(batch):
            return converted
        if len(batch) == 1:
            cause = next((line.strip() for line in warnings.splitlines() if "unexpected" in line), warnings)
            raise RenderError(f"{formulas[batch[0]]}: the mathematics `{batch[0]}` cannot be typeset: {cause}")
        # Halving finds the formula at fault without reading pandoc's prose.
        return convert(batch[: len(batch) // 2]) + convert(batch[len(batch) // 2 :])

    sources = list(formulas)
    results = [text for start in range(0, len(sources), _BATCH) for text in convert(sources[start : start + _BATCH])]
    return dict(zip(sources, results, strict=True))
