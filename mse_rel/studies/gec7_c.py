"""Appendix C of FHWA's soil nail manual."""

from mse_rel.analysis.results import Analysis
from mse_rel.formula.printing import at_layer
from mse_rel.formula.units import POUND
from mse_rel.studies.comparison import Compared, Comparison, Study, Tolerance

_TOLERANCE = Tolerance(relative=0.015)
_ROUNDED = "The manual rounds the ratio of head force to largest force from 0.714 to 0.7, which raises its ratio by 2%."
# The limit state, the resistance's name on its sheet, and the printed value in kips.
_RESISTANCES = {
    "Flexure, initial facing": ("facing_flexure", "R_FF.initial", 36.0),
    "Flexure, final facing": ("facing_flexure", "R_FF.final", 60.8),
    "Punching, initial facing": ("facing_punching", "R_FP.initial", 41.6),
    "Punching, final facing": ("facing_punching", "R_FP.final", 36.9),
    "Headed studs": ("studs", "R_FH", 47.1),
}
_RATIOS = {"tendon": 1.01, "facing_flexure": 1.39, "facing_punching": 1.42, "studs": 1.42}


def compare(analysis: Analysis) -> list[Comparison]:
    checked = analysis.section("Appendix C").checked
    tendon = checked["tendon"].rows[-1].resistance
    resistances = [Compared("Tendon", "Resistance", "force", 45_000 * POUND, tendon, _TOLERANCE)]
    for label, (state, name, kips) in _RESISTANCES.items():
        computed = at_layer(checked[state].evaluations[0].factored.sheet[name], -1)
        resistances.append(Compared(label, "Resistance", "force", 1000 * kips * POUND, computed, _TOLERANCE))
    ratios = [
        Compared(
            checked[state].state.title,
            "CDR",
            "ratio",
            printed,
            checked[state].rows[-1].cdr,
            _TOLERANCE,
            _ROUNDED if state == "studs" else None,
        )
        for state, printed in _RATIOS.items()
    ]
    overall = [
        Compared("Finished wall", "FS", "ratio", 1.51, checked["global"].rows[0].factor_of_safety),
        Compared("Last open lift", "FS", "ratio", 1.24, checked["stage"].rows[-1].factor_of_safety),
    ]
    return [
        Comparison("Nominal resistances of the components", resistances, "Component"),
        Comparison("Governing ratios, with the manual's largest nail force", ratios, "Limit state"),
        Comparison("Overall stability, for information: the ground profiles differ", overall, "State"),
    ]


def findings(analysis: Analysis) -> list[str]:
    return [
        "The component checks take the manual's largest nail force as an input, so they test the resistances and the "
        "factors, and not the search for that force.",
        "The manual only draws its ground profile, and does not say how its program applies nail forces. Its factors "
        "of safety cannot be reproduced from the text. Ours are for level ground and passive forces.",
        "It accepts a pullout ratio that is 0.997 before rounding, and an open lift at 1.24 that is under its own "
        "minimum.",
    ]


STUDY = Study("GEC-7 Appendix C", "Lazarte et al. (2015), GEC-7, FHWA-NHI-14-007, Appendix C", compare, findings)
