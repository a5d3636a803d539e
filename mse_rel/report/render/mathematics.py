"""LaTeX to Typst, MathML and Word's equations, many formulas to a call of pandoc."""

import io
import json
import re
import zipfile
from collections.abc import Callable, Mapping

from mse_rel.report.render.model import RenderError
from mse_rel.report.render.pandoc import pandoc

_BATCH = 1500  # bounds pandoc's memory
_DEGREE = re.compile(r"\^(?:\\circ(?![A-Za-z])|\{\\circ\})")
_FRACTION = re.compile(r"\\[dtc]?frac\s*\{")
_GROUPED_NUMBER = re.compile(r"\d+(?:\{,\}\d+)+(?:\.\d+)?")
# pandoc rounds the spaces \; and \! to whole ems, and calls some symbols by names that Typst has dropped.
_TYPST_REPAIRS = {
    "#h(0em)": "thick",
    "#h(-1em)": "#h(-0.17em)",
    "sect": "inter",
    "planck.reduce": "planck",
    **{f"{name}.circle": f"{name}.o" for name in ("plus", "minus", "times", "dot")},
}
_STRING_OR_REPAIR = re.compile(rf'"(?:\\.|[^"\\])*"|\\.|(?<!\w)(?:{"|".join(map(re.escape, _TYPST_REPAIRS))})(?!\w)')
_BARE_FUNCTION = re.compile(r"(?<!<msup>)(?<!<msub>)(<mrow><mi[^>]*>\w+</mi><mo)(?=>&#8289;</mo></mrow>(?!<mrow><mo))")


def to_typst(formulas: Mapping[str, str]) -> dict[str, str]:
    def repair(text: str) -> str:
        text = _STRING_OR_REPAIR.sub(lambda match: _TYPST_REPAIRS.get(match[0], match[0]), text)
        return "$" + (text[1:-1].strip().rstrip("\\") or '""') + "$"

    def split(output: bytes) -> list[str]:
        return [repair(text) for text in output.decode().strip().split("\n\n")]

    # pandoc writes a simple fraction with a slash, and so prints a/(b/c) as (a/b)/c. An empty group stops that.
    return _convert(formulas, ["--to=typst"], split, lambda tex: _FRACTION.sub(r"\g<0>{}", tex))


def to_mathml(formulas: Mapping[str, str]) -> dict[str, str]:
    def split(output: bytes) -> list[str]:
        # Browsers leave no space after the name of a function.
        text = _BARE_FUNCTION.sub(r'\1 rspace="0.15em"', output.decode())
        return re.findall(r"<semantics>(.*?)<annotation", text, flags=re.DOTALL)

    return _convert(formulas, ["--to=html", "--mathml"], split)


def to_word(formulas: Mapping[str, str]) -> dict[str, str]:
    def split(output: bytes) -> list[str]:
        text = zipfile.ZipFile(io.BytesIO(output)).read("word/document.xml").decode()
        return re.findall(r"<m:oMath(?: ?/>|>(.*?)</m:oMath>)", text, flags=re.DOTALL)

    return _convert(formulas, ["--to=docx", "--output=-"], split)


def _convert(
    formulas: Mapping[str, str],
    target: list[str],
    split: Callable[[bytes], list[str]],
    adapt: Callable[[str], str] = str,
) -> dict[str, str]:
    def convert(batch: list[str]) -> list[str]:
        mathematics = ({"t": "Math", "c": [{"t": "DisplayMath"}, adapt(_prepared(tex))]} for tex in batch)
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


def _prepared(tex: str) -> str:
    """Degrees and thousands, written so that they are not spaced as operators."""
    return _GROUPED_NUMBER.sub(lambda match: rf"\text{{{match[0].replace('{,}', ',')}}}", _DEGREE.sub("°", tex))
