"""The design acceleration of a wall from the site's ground motion."""

from typing import Any

from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value
from mse_rel.formula.units import FOOT


@formula("k_max", "GEC-11, Eq. 7-1")
def site_acceleration(F_pga: Value, PGA: Value) -> Value:
    return F_pga * PGA


@formula("alpha_H", "GEC-11, Eq. 7-4")
def height_factor(H: Value, H_100: Value, F_v: Value, S_1: Value, k_max: Value) -> Value:
    return 1 + H / H_100 * (0.5 * F_v * S_1 / k_max - 1)


@formula("k_av", "GEC-11, Eq. 7-3")
def average_acceleration(F_rock: Value, alpha_H: Value, k_max: Value) -> Value:
    return F_rock * alpha_H * k_max


def accelerations(sheet: Sheet, seismic: Any) -> None:
    """Put k_max and k_av on a sheet that holds H. A given kh serves as both."""
    if seismic.kh is not None:
        sheet.give(k_max=seismic.kh, k_av=seismic.kh)
        return
    sheet.give(PGA=seismic.pga, F_pga=seismic.f_pga, S_1=seismic.s1, F_v=seismic.f_v)
    sheet.give(
        H_100=Sourced(100 * FOOT, "GEC-11, Eq. 7-4"),
        F_rock=Sourced(1.2 if seismic.site_class in ("A", "B") else 1.0, f"GEC-11, §7.1, class {seismic.site_class}"),
    )
    for step in (site_acceleration, height_factor, average_acceleration):
        sheet.apply(step)
