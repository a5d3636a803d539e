"""Pullout of the most heavily loaded nail from the ground behind the slip surface (GEC-7, Appendix C)."""

import numpy as np

from mse_rel.codes.factors import Code
from mse_rel.formula import Sheet, Sourced
from mse_rel.formula.functions import Value
from mse_rel.nail.mobilised import balance_of, loading
from mse_rel.nail.nail_load import apply_factors, maximum_force
from mse_rel.nail.resistances import pullout_capacity
from mse_rel.nail.wall import NailWall, once
from mse_rel.walls.limit_state import ROUNDING, Case, LimitState, Outcome


def anchorages(wall: NailWall, distance: Value) -> Sheet:
    """Every row's resistance to pullout, behind a surface at these distances from the heads."""
    sheet = wall.sheet()
    sheet.give(s_n=Sourced(np.maximum(distance, 0.0), "geometry of the slip surface"))
    pullout_capacity(sheet, wall)
    return sheet


@once
def loaded_row(wall: NailWall, case: Case) -> int:
    """Of the rows that carry the largest force, the one with the least anchorage. If none is cut, the lowest."""
    forces = loading(wall, case).forces
    if not forces.any():
        return len(forces) - 1
    capacity = anchorages(wall, balance_of(wall, case).distance[0])["R_PO"]
    return int(np.where(forces >= forces.max() * (1 - ROUNDING), capacity, np.inf).argmin())


def evaluate(wall: NailWall, code: Code, case: Case) -> Outcome:
    row = loaded_row(wall.nominal, case)
    sheet = _one_row(anchorages(wall, balance_of(wall, case).distance), row)
    maximum_force(sheet, wall, case)
    sheet.give(phi_PO=code.resistance_factor("pullout", case, "nail"))
    apply_factors(sheet, code, case, "T_nail", "phi_PO", "R_PO")
    return Outcome(sheet, "Q_nail", "R_nail", (row,), ("T_nail", "s_n", "L_p", "R_PO"))


def _one_row(sheet: Sheet, row: int) -> Sheet:
    def cut(value: Value) -> Value:
        return value[..., row : row + 1] if np.ndim(value) and value.shape[-1] > 1 else value

    single = Sheet()
    single.values = {name: cut(value) for name, value in sheet.values.items()}
    single.entries = [entry._replace(value=cut(entry.value)) for entry in sheet.entries]
    return single


PULLOUT = LimitState("pullout", "Pullout", evaluate, reinforcement_load=True)
