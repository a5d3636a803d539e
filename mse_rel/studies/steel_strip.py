"""The steel-reinforced wall that Taylor, El-Sharnouby and Essery design to AASHTO and to the CHBDC."""

import csv
from collections.abc import Iterator

from mse_rel.analysis.checks import Evaluation, evaluate
from mse_rel.analysis.comparison import equivalent_factor_of_safety, matching_resistance_factor
from mse_rel.analysis.indices import assess
from mse_rel.analysis.mechanics import with_values
from mse_rel.analysis.results import Analysis
from mse_rel.analysis.section import SectionResult
from mse_rel.codes.factors import Code
from mse_rel.reliability.taylor_series import TaylorResult, lognormal_index
from mse_rel.studies.comparison import PUBLISHED, Compared, Comparison, Study, Tolerance

_TWO_PERCENT = Tolerance(relative=0.02)
_DEEP = "Below 6 m the paper lets Kr/Ka fall under 1.2, against its own Equation 13, so its loads are too low."
_WIDTH = "Just outside the tolerance of 0.02: the fitted width of the strips leaves every factor about 1% low."
_LOWER = "The lower six rows do not follow from the method that the paper states."


def _published(table: str) -> Iterator[tuple[int, str, dict[str, float]]]:
    with (PUBLISHED / table).open(encoding="utf-8", newline="") as stream:
        rows = [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(stream)]
    return ((place, str(len(rows) - place), row) for place, row in enumerate(rows))


def _under(section: SectionResult, name: str, code: Code | str) -> Evaluation:
    code = section.wall.code_named(code) if isinstance(code, str) else code
    return evaluate(section.wall, section.checked[name].state, code, "static")


def _taylor(section: SectionResult, name: str) -> list[TaylorResult]:
    return (
        section.reliability[name].taylor
        or assess(
            section.wall, section.checked[name].state, _under(section, name, section.wall.code), ("taylor",)
        ).taylor
    )


def _either_side(result: TaylorResult, ending: str) -> tuple[float, float]:
    row = next(row for row in result.rows if row.names[0].endswith(ending))
    return row.f_plus, row.f_minus


def _factors(aashto: SectionResult) -> Comparison:
    values = []
    for name, printed in (("rupture", (1.8, 1.4, 0.70)), ("pullout", (1.5, 2.1, 0.83))):
        american, canadian = _under(aashto, name, "aashto-2014"), _under(aashto, name, "chbdc-2014")
        row = name.capitalize()
        values += [
            Compared(row, "FS, AASHTO", "ratio", printed[0], equivalent_factor_of_safety(american), Tolerance(0.05)),
            Compared(row, "FS, CHBDC", "ratio", printed[1], equivalent_factor_of_safety(canadian), Tolerance(0.05)),
            Compared(
                row,
                "CHBDC factor to match",
                "ratio",
                printed[2],
                matching_resistance_factor(canadian, american),
                Tolerance(0.01),
            ),
        ]
    return Comparison("Table 5 and Equations 26 to 29: equivalent factors of safety", values, "Limit state")


def _areas(aashto: SectionResult) -> Comparison:
    allowable = Code("asd", {"rupture": 1 / 0.55})
    rupture = aashto.checked["rupture"].state
    columns = {
        ("aashto_mm2", "AASHTO"): _under(aashto, "rupture", allowable),
        ("chbdc_mm2", "CHBDC"): _under(aashto, "rupture", Code("asd", {"rupture": 1.4})),
    }
    for key, symbol, path in (
        ("phi", "φ", "soils.backfill.friction_angle"),
        ("gamma", "γ", "soils.backfill.unit_weight"),
    ):
        scatter = aashto.wall.project.uncertain[path]
        for side, sign, shift in (("plus", "+", scatter.sd), ("minus", "−", -scatter.sd)):
            moved = with_values(aashto.wall, {path: scatter.mean + shift})
            columns[f"{key}_{side}_mm2", f"{symbol} {sign} σ"] = evaluate(moved, rupture, allowable, "static")
    values = [
        Compared(
            layer,
            heading,
            "steel_area",
            row[key] * 1e-6,
            found.rows[place].required_area,
            _TWO_PERCENT,
            _DEEP if row["depth_m"] > 6 else None,
        )
        for place, layer, row in _published("steel-table8-area.csv")
        for (key, heading), found in columns.items()
    ]
    return Comparison("Table 8: steel needed on each panel, at the paper's FS of 1/0.55 and 1.4", values)


def _rupture(aashto: SectionResult, chbdc: SectionResult) -> Comparison:
    two_strips, scatter, values = _taylor(chbdc, "rupture"), _taylor(aashto, "rupture"), []
    for place, layer, row in _published("steel-table9-rupture.csv"):
        found = [
            two_strips[place].factor_of_safety,
            *_either_side(scatter[place], "friction_angle"),
            *_either_side(scatter[place], "unit_weight"),
        ]
        headings = {
            "fs_chbdc": "FS, CHBDC",
            "fs_phi_plus": "φ + σ",
            "fs_phi_minus": "φ − σ",
            "fs_gamma_plus": "γ + σ",
            "fs_gamma_minus": "γ − σ",
        }
        note = _DEEP if row["depth_m"] > 6 else None
        values += [
            Compared(layer, heading, "ratio", row[key], value, _TWO_PERCENT, note)
            for (key, heading), value in zip(headings.items(), found, strict=True)
        ]
    return Comparison("Table 9: rupture. The first column is the CHBDC design, and the rest the AASHTO design", values)


def _pullout(aashto: SectionResult, chbdc: SectionResult) -> Comparison:
    short, long, values = _taylor(aashto, "pullout"), _taylor(chbdc, "pullout"), []
    safety, index = Tolerance(0.02), Tolerance(0.07)
    for place, layer, row in _published("steel-table10-pullout.csv"):
        own, other, note = short[place], long[place], _LOWER if place >= 6 else None
        borrowed = float(lognormal_index(other.factor_of_safety, (own.sigma or 0) / other.factor_of_safety))
        plus, minus = _either_side(own, "pullout_factor_top")
        mixed = "The paper gives the longer design the scatter of the shorter one. With its own, the index is lower."
        values += [
            Compared(layer, "FS, AASHTO", "ratio", row["fs_aashto"], own.factor_of_safety, safety, note),
            Compared(layer, "F* + σ", "ratio", row["fs_fstar_plus"], plus, safety, _WIDTH if place == 0 else note),
            Compared(layer, "F* − σ", "ratio", row["fs_fstar_minus"], minus, safety, note),
            Compared(layer, "β, AASHTO", "ratio", row["beta_aashto"], own.beta, index, note),
            Compared(
                layer,
                "FS, CHBDC",
                "ratio",
                row["fs_chbdc"],
                other.factor_of_safety,
                safety,
                _WIDTH if place == 1 else note,
            ),
            Compared(layer, "β, CHBDC, paper's way", "ratio", row["beta_chbdc"], borrowed, index, note),
            Compared(layer, "β, CHBDC", "ratio", row["beta_chbdc"], other.beta, index, mixed),
        ]
    return Comparison("Table 10: pullout, with the two values of F* moving together", values)


def compare(analysis: Analysis) -> list[Comparison]:
    aashto, chbdc = analysis.section("AASHTO design"), analysis.section("CHBDC design")
    return [_factors(aashto), _areas(aashto), _rupture(aashto, chbdc), _pullout(aashto, chbdc)]


def findings(analysis: Analysis) -> list[str]:
    aashto, chbdc = analysis.section("AASHTO design"), analysis.section("CHBDC design")
    second, bottom = chbdc.checked["rupture"].rows[-2:]
    ratios = [section.wall.section.length / section.wall.section.height for section in (aashto, chbdc)]
    return [
        "The two-strip CHBDC design fails its own code in rupture in the bottom two layers, whose factors of safety "
        f"are {second.factor_of_safety:.2f} and {bottom.factor_of_safety:.2f}. The paper misses this: its tables "
        "carry the line for Kr/Ka on below 6 m, where its Equation 13 holds the ratio at 1.2.",
        f"Both designs are sized for pullout alone. At L/H = {ratios[0]:.2f} and {ratios[1]:.2f} they fail the "
        "minimum of 0.7.",
        "Table 8 finds its AASHTO areas with a factor of safety of 1/0.55, not the 1.8 of Table 5. Its two columns "
        "of β put an area where a factor of safety belongs; they have no meaning and are not compared.",
        "Equation 8 is printed with ln √(1 + V²) as its denominator. The lognormal index needs √ln(1 + V²), as used "
        "here.",
        "The column of Table 9 headed β holds the reliability Φ(β), and its probabilities combine the factor of "
        "safety of two strips with the scatter of three. The chapter on reliability gives each design its own.",
        "The yield strength and the width of the strips are not printed. The project's values are fitted to the "
        "tables.",
    ]


STUDY = Study(
    "Steel strip wall to AASHTO and the CHBDC",
    "Taylor, El-Sharnouby and Essery, “Simple reliability analysis of mechanically stabilized earth walls”, Tables 5 "
    "and 8 to 10",
    compare,
    findings,
)
