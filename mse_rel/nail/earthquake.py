"""The seismic coefficient of a nail wall (GEC-7, §6.8), with no reduction for tolerable movement."""

from typing import Any

import numpy as np

from mse_rel.formula import Formula, Sheet, Sourced, formula
from mse_rel.formula.functions import Value
from mse_rel.formula.units import FOOT
from mse_rel.walls.acceleration import height_factor
from mse_rel.walls.limit_state import ROUNDING

_HEIGHT = "GEC-7, Eqs. 6.33 and 6.34"
_HEIGHT_FACTOR = Formula("alpha_H", _HEIGHT, height_factor.function)


@formula("k_max", "GEC-7, Eqs. 6.31 and 6.32")
def site_acceleration(F_rock: Value, F_pga: Value, PGA: Value) -> Value:
    return F_rock * F_pga * PGA


@formula("k_h", _HEIGHT)
def reduced_acceleration(alpha_H: Value, k_max: Value) -> Value:
    return alpha_H * k_max


def seismic_coefficient(sheet: Sheet, seismic: Any) -> Value:
    """Writes k_h on a sheet that holds H."""
    if seismic.kh is not None:
        sheet.give(k_h=seismic.kh)
        return seismic.kh
    sheet.give(PGA=seismic.pga, F_pga=seismic.f_pga, S_1=seismic.s1, F_v=seismic.f_v)
    rock = Sourced(1.2 if seismic.site_class in ("A", "B") else 1.0, f"GEC-7, §6.8, class {seismic.site_class}")
    sheet.give(H_100=Sourced(100 * FOOT, _HEIGHT), F_rock=rock)
    sheet.apply(site_acceleration)
    tall = np.asarray(sheet["H"] >= 20 * FOOT - ROUNDING)
    if tall.any():
        sheet.only(True if tall.all() else tall).apply(_HEIGHT_FACTOR)
    if not tall.all():
        sheet.only(~tall if tall.any() else True).give(alpha_H=Sourced(1.0, "GEC-7, §6.8, under 20 ft"))
    return sheet.apply(reduced_acceleration)
