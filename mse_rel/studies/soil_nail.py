"""The 10 m nailed excavation of Sivakumar Babu and Singh."""

import csv
from typing import Any

import numpy as np

from mse_rel.analysis.finite_element import is_modelled
from mse_rel.analysis.inputs import flattened
from mse_rel.analysis.results import Analysis
from mse_rel.formula.units import show
from mse_rel.nail.ground import TOE, Situation, slope_of
from mse_rel.stability import Plane, explain_wedge, formulas
from mse_rel.studies.comparison import PUBLISHED, Compared, Comparison, Study, Tolerance
from mse_rel.studies.soil_nail_sweeps import ALLOWABLE_BOND, FRICTION, SECTION, Sweeps, regression_of

_MM = 1e-3
_LAST_DIGIT = Tolerance(0.01)
_EQUATIONS = {
    "displacement": {"": 28.64, "A": -3.58, "B": -9.0, "C": 3.27, "AB": -2.77},
    "factor_of_safety": {"": 1.80, "A": -0.025, "B": 0.23, "C": -0.02},
}
_WRONG_SIGN = {("displacement", "AB"), ("factor_of_safety", "A")}
_RESPONSES = {"displacement": ("y (mm)", _MM, "ratio"), "factor_of_safety": ("FS", 1.0, "coefficient")}


def _table_5(analysis: Analysis) -> Comparison:
    with (PUBLISHED / "soil-nail-table5.csv").open(encoding="utf-8", newline="") as stream:
        printed = {row["term"]: row for row in csv.DictReader(stream)}
    values = []
    for response, (name, size, kind) in _RESPONSES.items():
        for each in regression_of(analysis, response).model.effects:
            row = printed[each.term]
            effect = float(row["displacement_effect_mm" if size == _MM else f"{response}_effect"])
            share = float(row[f"{response}_contribution"])
            values += [
                Compared(each.term, f"Effect on {name}", kind, effect, each.effect / size, _LAST_DIGIT),
                Compared(
                    each.term, f"Contribution to {name[:2].strip()} (%)", "ratio", share, each.contribution, _LAST_DIGIT
                ),
            ]
    return Comparison("Table 5: effects and contributions", values, "Term")


def _equations(analysis: Analysis) -> Comparison:
    values = []
    for response, (name, size, kind) in _RESPONSES.items():
        model = regression_of(analysis, response).model
        for term, printed in _EQUATIONS[response].items():
            ours = (model.coefficients[term] if term else model.intercept) / size
            note = "The printed sign contradicts the paper's own Table 5." if (response, term) in _WRONG_SIGN else None
            values.append(Compared(term or "Constant", name, kind, printed, ours, _LAST_DIGIT, note))
    return Comparison("Equations 6b and 7b: the coefficients of the regressions", values, "Term")


def _quoted(analysis: Analysis) -> Comparison:
    sweeps = Sweeps(analysis)
    safety, movement = (sweeps.response(each)[FRICTION] for each in ("factor_of_safety", "displacement"))
    values = []
    for row, place, printed in (
        ("φ low", 0, (1.57, 37.61)),
        ("Means", 2, (1.80, 28.64)),
        ("φ high", -1, (2.02, 19.65)),
    ):
        values += [
            Compared(row, "FS", "coefficient", printed[0], float(safety[place]), _LAST_DIGIT),
            Compared(row, "y (mm)", "ratio", printed[1], float(movement[place]) / _MM, Tolerance(0.05)),
        ]
    values.append(Compared("Means", "β, normal inputs", "ratio", 3.36, sweeps.normal_index(), Tolerance(0.02)))
    return Comparison("Sections 5.2 and 5.3.1: values quoted from the regressions", values, "At")


def compare(analysis: Analysis) -> list[Comparison]:
    return [_table_5(analysis), _equations(analysis), _quoted(analysis)]


def with_printed_angle(analysis: Analysis) -> float:
    """The factor of safety on the plane at 45° + φ/2, with ψ − i for the angle between the nails and the plane."""
    wall: Any = analysis.section(SECTION).wall
    angle = 45 + analysis.project.uncertain[FRICTION].mean / 2
    terms = explain_wedge(slope_of(wall, Situation()), Plane(TOE, angle)).terms
    printed = angle - wall.section.inclination
    return float(formulas.wedge_resisting(terms.c, terms.L_s, terms.N, terms.D, terms.T, printed, terms.phi))


def findings(analysis: Analysis) -> list[str]:
    units, section, sweeps = analysis.project.units, analysis.section(SECTION), Sweeps(analysis)
    safety, movement = (regression_of(analysis, each) for each in ("factor_of_safety", "displacement"))
    means = {path: np.array([analysis.project.uncertain[path].mean]) for path in safety.model.levels}
    ultimate, allowable = (sweeps.on_plane(means, bond).item() for bond in (None, ALLOWABLE_BOND))
    plane, circle = (section.checked[name].rows[0].factor_of_safety for name in ("wedge", "global"))
    indices = ", ".join(
        f"{result.beta:.2f} at {show(limit, 'size', units)}"
        for limit, result in sorted(zip(movement.limits, movement.form, strict=True), key=lambda pair: pair[0])
    )
    bond, half = (show(stress, "stress", units) for stress in (2 * ALLOWABLE_BOND, ALLOWABLE_BOND))
    return [
        f"The wall does not reach a factor of safety of {safety.limits[0]:g} when its nails can pull out. With an "
        f"ultimate bond of {bond}, the critical plane gives {plane:.2f} and the critical circle {circle:.2f}. The "
        "paper's 1.80, and every index found from it, belong to nails that cannot slip.",
        f"The paper tries one plane only, at 45° + φ/2. It gives {ultimate:.2f} with that bond, and {allowable:.2f} "
        f"with the allowable {half}. A flatter plane is worse, since it leaves the upper nails little or no anchorage.",
        "Equations 11 and 13 take the angle between a nail and the plane as ψ − i. The plane rises into the ground and "
        "the nails dip into it, so the angle is the sum, ψ + i, as used here. The printed form would raise the factor "
        f"on that plane from {ultimate:.2f} to {with_printed_angle(analysis):.2f}.",
        "Equations 6b and 7b each have one sign reversed. Half the effect in Table 5 is +2.77 for the interaction AB "
        "on the displacement, and +0.025 for cohesion on the factor of safety: as printed, cohesion would weaken the "
        "wall.",
        f"The index for stability is {sweeps.normal_index():.2f} with normal inputs, which matches the printed 3.36. "
        f"With the lognormal inputs that the paper says it uses, it is {safety.form[0].beta:.2f}.",
        "The paper plots its index for displacement without the sign, so that it seems to fall as the limit is eased. "
        f"Signed, it is {indices}. Where it is negative, the wall will more likely move beyond the limit than not.",
        "The design point for stability, and those of the tightest and the loosest limits on displacement, lie outside "
        "the eight runs. Those indices extrapolate the regression.",
        f"The regression gives {show(movement.model.intercept, 'size', units, 3)} at the means, but the paper's own "
        f"run of the finished wall moves about {show(22 * _MM, 'size', units)}. The response is curved, and eight "
        "runs with no centre point cannot show it.",
        "The ultimate bond, the soil's stiffness, the grade of the bar, the facing and the depth of the top nail are "
        "not printed. The project file marks the values that it assumes.",
    ]


def modelled_twin(analysis: Analysis) -> str | None:
    """A section that is the published wall, with the same factors, and whose runs are made by finite elements."""

    def wall_of(section: Any) -> tuple[Any, ...]:
        inputs = flattened(section).items()
        return section.experiments.factors, {key: x for key, x in inputs if not key.startswith(("name", "experiments"))}

    published = wall_of(analysis.project.section(SECTION))
    return next(
        (each.name for each in analysis.project.sections if is_modelled(each) and wall_of(each) == published), None
    )


STUDY = Study(
    "Soil nail wall with regression models",
    "Sivakumar Babu and Singh (2010), “Reliability analyses of a prototype soil nail wall using regression models”",
    compare,
    findings,
    "soil_nail_study",
)
