"""Examples E1 and E2 of FHWA's manual."""

from mse_rel.analysis.checks import check
from mse_rel.analysis.mechanics import wall_of
from mse_rel.analysis.results import Analysis
from mse_rel.formula.units import PSF
from mse_rel.mse.bearing import BEARING
from mse_rel.studies.comparison import Compared, Comparison, Study, Tolerance, against_published

MANUAL = "Berg, Christopher and Samtani (2009), GEC-11, FHWA-NHI-10-025, Appendix E"
# Half a percent, or one unit in the last printed digit of a ratio.
TOLERANCES = {
    "factored_load": Tolerance(relative=0.005),
    "factored_resistance": Tolerance(relative=0.005),
    "cdr": Tolerance(0.01, 0.005),
}
_FOUNDATIONS: dict[str, tuple[dict[str, object], float, float]] = {
    "Level and dry": ({}, 11.34, 1.73),
    "Groundwater": ({"sections.E1.water": {"behind": "-10 ft"}}, 8.73, 1.33),
    "Toe slope": ({"sections.E1.toe_slope": {"angle": "3H:1V", "bench": "4 ft", "bearing_factor": 18}}, 9.11, 1.39),
}


def _computed_bearing(analysis: Analysis) -> Comparison:
    values = []
    for name, (changes, resistance, ratio) in _FOUNDATIONS.items():
        project = analysis.project.replace({"sections.E1.factored_bearing_resistance": None, **changes})
        row = check(wall_of(project, "E1"), BEARING).rows[0]
        values += [
            Compared(
                name,
                "Factored resistance",
                "stress",
                1000 * resistance * PSF,
                row.factored_resistance,
                TOLERANCES["factored_resistance"],
            ),
            Compared(name, "CDR", "ratio", ratio, row.cdr, TOLERANCES["cdr"]),
        ]
    return Comparison("Example E2: the same wall with its bearing resistance computed", values, "Foundation")


def compare(analysis: Analysis) -> list[Comparison]:
    tolerances = TOLERANCES | {"pullout cdr": Tolerance(0.1, 0.005)}  # printed to one decimal
    return [*against_published(analysis, "gec11-e1.csv", tolerances), _computed_bearing(analysis)]


def findings(analysis: Analysis) -> list[str]:
    lowest = analysis.section("E1").checked["layer_sliding"].rows[-1]
    return [
        "The manual numbers its layers from the top, and this package from the bottom.",
        "The example calls for a check of sliding on the lowest geogrid, and does not make it. With the manual's "
        f"default interface friction that check fails, at a ratio of {lowest.cdr:.2f}. A tested value could change "
        "this.",
        "Table E1-7.1 lists other ultimate strengths than the calculation uses; the project takes those of Table "
        "E1-7.3.",
        "Global and compound stability have no printed value to compare with.",
    ]


STUDY = Study("GEC-11 Examples E1 and E2", f"{MANUAL}, Examples E1 and E2", compare, findings)
