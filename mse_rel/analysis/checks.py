"""One limit state of one wall, checked under each code and in each case."""

from dataclasses import dataclass, field

import numpy as np

from mse_rel.analysis.rows import Check, Gap, Status, finite
from mse_rel.codes.factors import Code, MissingFactor
from mse_rel.formula.printing import at_layer
from mse_rel.formula.quantities import quantity
from mse_rel.formula.units import KINDS
from mse_rel.walls.limit_state import ROUNDING, Case, LimitState, NotApplicable, NotChecked, Outcome
from mse_rel.walls.wall import Wall


@dataclass(frozen=True)
class Evaluation:
    """A limit state under one code in one case: the sheet with its factors, the sheet without, and their rows."""

    code: Code
    case: Case
    factored: Outcome
    nominal: Outcome
    rows: list[Check]

    @property
    def governing(self) -> int:
        """The place of the governing row; of equals, the lowest layer."""
        return min(reversed(range(len(self.rows))), key=lambda place: self.rows[place].severity)


@dataclass
class Checked:
    """`evaluations` are under the section's own code, and `compared` under the others."""

    state: LimitState
    evaluations: list[Evaluation] = field(default_factory=list)
    compared: list[Evaluation] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    compared_gaps: list[Gap] = field(default_factory=list)

    @property
    def static(self) -> Evaluation | None:
        return next((evaluation for evaluation in self.evaluations if evaluation.case == "static"), None)

    @property
    def rows(self) -> list[Check]:
        return [row for evaluation in self.evaluations for row in evaluation.rows]

    @property
    def passed(self) -> bool:
        """Whether no check that was made fails."""
        return all(row.passed for row in self.rows)

    @property
    def warnings(self) -> list[str]:
        return [text for evaluation in self.evaluations for text in evaluation.factored.warnings]

    @property
    def complete(self) -> bool:
        return all(gap.status != "not checked" for gap in self.gaps)


def check(wall: Wall, state: LimitState) -> Checked:
    checked = Checked(state)
    own, *others = wall.codes
    if state.name in wall.section.by_others:
        checked.gaps.append(Gap(wall.section.name, state.name, "by others", "by others", own.name))
        return checked
    checked.evaluations, checked.gaps = _under(wall, state, own, state.cases(wall))
    for code in others:
        evaluations, gaps = _under(wall, state, code, tuple(evaluation.case for evaluation in checked.evaluations))
        checked.compared += evaluations
        checked.compared_gaps += gaps
    return checked


def _under(wall: Wall, state: LimitState, code: Code, cases: tuple[Case, ...]) -> tuple[list[Evaluation], list[Gap]]:
    evaluations, gaps = [], []
    for case in cases:
        try:
            evaluations.append(evaluate(wall, state, code, case))
        except (NotApplicable, NotChecked, MissingFactor) as reason:
            status: Status = "not applicable" if isinstance(reason, NotApplicable) else "not checked"
            gaps.append(Gap(wall.section.name, state.name, str(reason), status, code.name, case))
    if not evaluations and gaps:
        first = gaps[0]
        gaps = [Gap(first.section, first.limit_state, first.reason, first.status, first.code)]
    return evaluations, gaps


def evaluate(wall: Wall, state: LimitState, code: Code, case: Case) -> Evaluation:
    factored = state.evaluate(wall, code, case)
    nominal = factored if state.surface else state.evaluate(wall, code.unfactored(), case)
    rows = [_row(wall, state, code, case, factored, nominal, place) for place in range(factored.width)]
    return Evaluation(code, case, factored, nominal, rows)


def layer_of(wall: Wall, outcome: Outcome, place: int) -> tuple[int | None, float | None]:
    if outcome.layers is None:
        return None, None
    return wall.number(outcome.layers[place]), float(wall.depth[outcome.layers[place]])


def _row(
    wall: Wall, state: LimitState, code: Code, case: Case, factored: Outcome, nominal: Outcome, place: int
) -> Check:
    def value(outcome: Outcome, name: str) -> float | None:
        number = finite(at_layer(outcome.sheet[name], place))
        # Outside a method's range a formula may still give a number, such as a negative stress. It means nothing.
        return number if at_layer(outcome.in_range, place) or (number is not None and number >= 0) else None

    out_of_range = [c.otherwise for c in factored.sheet.conditions if not at_layer(c.holds, place)]
    broken_rules = [rule.otherwise for rule in factored.rules if not at_layer(rule.holds, place)]
    ratio = at_layer(factored.sheet["CDR"], place)
    unloaded = not out_of_range and at_layer(factored.sheet[factored.load], place) == 0
    if np.isnan(ratio) and not out_of_range and not unloaded:
        out_of_range = ["the method has no solution for these inputs"]
    notes = out_of_range[:1] or broken_rules
    if not notes and (unloaded or ratio == np.inf):
        notes = ["nothing drives this limit state"]

    layer, depth = layer_of(wall, factored, place)
    kind = quantity(factored.load).kind
    if state.surface:
        forces: list[float | None] = [None] * 4
        safety = None if out_of_range else value(factored, factored.resistance)
    else:
        forces = [
            value(outcome, name) for outcome in (nominal, factored) for name in (outcome.load, outcome.resistance)
        ]
        safety = value(nominal, "CDR") if at_layer(nominal.in_range, place) else 0.0
    return Check(
        wall.section.name,
        state.name,
        code.name,
        case,
        layer,
        depth,
        None if state.surface else "m" if kind == "size" else KINDS[kind].si.label,
        load=forces[0],
        resistance=forces[1],
        factor_of_safety=safety,
        factored_load=forces[2],
        factored_resistance=forces[3],
        cdr=0.0 if out_of_range else finite(ratio),
        passed=not out_of_range and not broken_rules and bool(unloaded or ratio >= 1 - ROUNDING),
        note="; ".join(notes) or factored.caveat,
        kind=kind,
        **{name: value(factored, need) for name, need in factored.needs.items()},
    )
