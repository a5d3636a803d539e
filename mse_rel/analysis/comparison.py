"""What one code asks of a wall, in terms of another."""

from mse_rel.analysis.checks import Evaluation


def equivalent_factor_of_safety(evaluation: Evaluation, place: int | None = None) -> float | None:
    """The nominal factor of safety at which the code is just met: with one load, its factor over the resistance's."""
    row = evaluation.rows[evaluation.governing if place is None else place]
    return row.factor_of_safety / row.cdr if row.factor_of_safety and row.cdr else None


def matching_resistance_factor(evaluation: Evaluation, other: Evaluation) -> float | None:
    """The resistance factor with which the first code, keeping its load factors, would ask what the other asks."""
    place = evaluation.governing
    row, wanted = evaluation.rows[place], equivalent_factor_of_safety(other, place)
    if not (wanted and row.load and row.factored_load) or row.limit_state in ("eccentricity", "minimum_length"):
        return None
    return row.factored_load / row.load / wanted
