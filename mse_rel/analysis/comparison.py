"""What one code asks of a wall, in terms of another."""

from mse_rel.analysis.checks import Evaluation
from mse_rel.codes.factors import Factor
from mse_rel.formula.printing import at_layer


def equivalent_factor_of_safety(evaluation: Evaluation, place: int | None = None) -> float | None:
    """The nominal factor of safety at which the code is just met: with one load, its factor over the resistance's."""
    row = evaluation.rows[evaluation.governing if place is None else place]
    return row.factor_of_safety / row.cdr if row.factor_of_safety and row.cdr else None


def matching_resistance_factor(evaluation: Evaluation, other: Evaluation) -> float | None:
    """The resistance factor with which the first code, keeping its load factors, would give the other's ratio."""
    place = evaluation.governing
    row, wanted = evaluation.rows[place], other.rows[place].cdr
    keys = (row.limit_state, "rupture") if row.limit_state == "connection" else (row.limit_state,)
    factors = [
        entry.origin.value
        for entry in evaluation.factored.sheet.entries
        if isinstance(entry.origin, Factor)
        and entry.origin.key.removesuffix("_seismic") in keys
        and at_layer(entry.layers, place)
    ]
    return factors[-1] * wanted / row.cdr if factors and wanted and row.cdr and row.factored_load else None
