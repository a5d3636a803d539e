"""The closed-form index of a limit state, worked and tabulated."""

from collections.abc import Iterable

from mse_rel.analysis.checks import Evaluation
from mse_rel.analysis.indices import Reliability
from mse_rel.analysis.rows import Index
from mse_rel.analysis.statistics import SourcedBias
from mse_rel.formula import Formula, Sheet, Sourced
from mse_rel.reliability.closed_form import (
    load_spread,
    log_deviation,
    operational_factor_of_safety,
    reliability_index,
    resistance_spread,
)
from mse_rel.report import display
from mse_rel.report.blocks import Block, Group, Math, Note, Paragraph, Rich, Strong, Table
from mse_rel.report.verdict import lowest

SOURCE = "Bathurst and Javankhoshdel (2017)"
_STEPS = [
    Formula("OFS", SOURCE, operational_factor_of_safety),
    Formula("w_Q", SOURCE, load_spread),
    Formula("w_R", SOURCE, resistance_spread),
    Formula("sigma_ln", SOURCE, log_deviation),
    Formula("beta", SOURCE, reliability_index),
]


def rows_by_level(rows: Iterable[Index]) -> dict[str, list[Index]]:
    by_level: dict[str, list[Index]] = {}
    for row in rows:
        if row.understanding:
            by_level.setdefault(row.understanding, []).append(row)
    return by_level


def closed_form_sheet(found: Reliability, safety: float, level: str) -> Sheet:
    statistics, inputs = found.statistics, found.statistics.at(level)
    understanding = f"understanding: {level}"
    sheet = Sheet(
        F_n=Sourced(safety / (found.limit or 1.0), "from the check"),
        COV_Qn=Sourced(inputs["cov_load"], understanding),
        COV_Rn=Sourced(inputs["cov_resistance"], understanding),
        rho_n=inputs["rho_nominal"] and Sourced(inputs["rho_nominal"], "the least favourable value"),
    )

    def give(side: str, known: SourcedBias | None) -> None:
        bias = inputs["load" if side == "Q" else "resistance"]
        source = known.source.partition(";")[0] if known else "the load is taken as unbiased"
        values = {f"mu_{side}": bias.mean, f"COV_lambda_{side}": bias.cov, f"rho_{side}": bias.dependency}
        sheet.give(
            **{name: Sourced(value, source, known.status if known else "default") for name, value in values.items()}
        )

    give("Q", statistics.load)
    give("R", statistics.resistance)
    for step in _STEPS:
        sheet.apply(step)
    return sheet


def closed_form_worked(found: Reliability, static: Evaluation, level: str, show: display.Display) -> Block:
    rows = rows_by_level(found.rows)[level]
    row = lowest(rows)
    where = f" at layer {row.layer}" if row.layer else ""
    safety = static.rows[rows.index(row)].factor_of_safety
    if row.beta is None or safety is None:
        return Note("warning", f"There is no index{where}: {row.note}.")
    outcome = (
        "No target is set."
        if row.target is None
        else f"The target of {row.target:.2f} is {'met' if row.met else 'not met'}."
    )
    return Group(
        Paragraph(f"The index is lowest{where}. " if where else "", f"The level of understanding is “{level}”."),
        show.worked(closed_form_sheet(found, safety, level), ["beta"]),
        Note(
            "warning" if row.met is False else "info",
            Strong(f"β = {display.index(row)}"),
            ", and the probability of failure is ",
            Math(r"P_{f} = \Phi(-\beta)"),
            f" = {display.probability(row.pf)}. {outcome}",
        ),
    )


def closed_form_table(
    static: Evaluation, by_level: dict[str, list[Index]], show: display.Display, caption: str
) -> Block:
    kind, first = static.rows[0].kind, next(iter(by_level.values()))
    rows: list[list[Rich]] = []
    for place, check in enumerate(static.rows):
        cells: list[Rich] = [
            str(check.layer or display.NONE),
            show.number(check.load, kind),
            show.number(check.resistance, kind),
        ]
        cells += [display.fixed(check.factor_of_safety), display.fixed(first[place].ofs)]
        for level in by_level.values():
            row = level[place]
            cells += [
                Strong(f"{display.index(row)}*") if row.met is False else display.index(row),
                display.probability(row.pf),
            ]
        rows.append(cells)
    target = first[0].target
    return Table(
        ["Layer", Math("Q_{n}"), Math("R_{n}"), Math("F_{n}"), "OFS", *[Math(r"\beta"), Math("P_{f}")] * len(by_level)],
        rows,
        caption,
        units=["", show.unit(kind), show.unit(kind), "", "", *(level for level in by_level for _ in range(2))],
        note="The pairs of columns are the levels of understanding."
        + ("" if target is None else f" An asterisk marks an index under the target of {target:.2f}."),
    )
