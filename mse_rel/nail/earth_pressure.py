"""The ground that a nail wall retains, as one soil with one coefficient of earth pressure."""

import numpy as np

from mse_rel.formula import Formula, Sheet, Sourced, formula
from mse_rel.formula.functions import Value, atan, minimum
from mse_rel.nail.wall import NailWall
from mse_rel.walls import earth_pressure
from mse_rel.walls.wall import present

_RANKINE = Formula("K_a", "GEC-7, Eq. 5.22, for level ground", earth_pressure.rankine.function)
_SLOPE = Formula("beta_eq", "GEC-7, §5.7.3", earth_pressure.equivalent_slope.function)
_TERM = Formula("Gamma", "GEC-7, Eq. 5.21", earth_pressure.coulomb_term.function)
_COULOMB = Formula("K_a", "GEC-7, Eq. 5.21", earth_pressure.coulomb.function)


@formula("delta", "GEC-7, §5.7.3; at most the friction angle")
def thrust_angle(beta_eq: Value, phi_n: Value) -> Value:
    return minimum(beta_eq, phi_n)


def retained_soil(sheet: Sheet, wall: NailWall) -> None:
    """Writes gamma_n and phi_n."""
    if len(wall.retained) == 1:
        soil = wall.retained[0].soil
        sheet.give(gamma_n=soil.unit_weight, phi_n=soil.friction_angle)
        return
    coefficient = wall.mean(lambda soil: earth_pressure.rankine(soil.friction_angle), power=2)
    angle = np.maximum(90 - 2 * atan(np.sqrt(coefficient)), 0.0)
    sheet.give(
        gamma_n=Sourced(wall.mean(lambda soil: soil.unit_weight), "the mean of the strata, by thickness"),
        phi_n=Sourced(angle, "gives the mean of the strata's Rankine coefficients, by thickness times depth"),
    )


def active_coefficient(sheet: Sheet, wall: NailWall) -> None:
    """Writes K_a and delta, with the soil's cohesion left out. The slope is held at the friction angle."""
    retained_soil(sheet, wall)
    if not present(sheet["beta_s"]):
        sheet.give(beta_eq=0.0, delta=0.0)
    else:
        sheet.apply(_SLOPE)
        sheet.apply(thrust_angle)
    if not present(sheet["beta_s"]) and not present(sheet["omega"]):
        sheet.apply(_RANKINE, phi="phi_n")
        return
    sheet.apply(earth_pressure.face_angle)
    sheet.apply(_TERM, phi="phi_n", beta_s="delta")
    sheet.apply(_COULOMB, phi="phi_n")
