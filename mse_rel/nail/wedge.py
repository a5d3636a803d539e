"""Overall stability of the rigid wedge above the critical plane through the toe."""

from dataclasses import replace

import numpy as np

from mse_rel.codes.factors import Code
from mse_rel.formula import Formula, Sheet, Sourced, formula
from mse_rel.formula.functions import Value, cot, maximum, sin, tan
from mse_rel.nail.ground import TOE, Situation, cut_depth, slope_of
from mse_rel.nail.overall import overall_sheet, static_target
from mse_rel.nail.surfaces import CriticalPlane, critical_plane
from mse_rel.nail.wall import NailWall, plain
from mse_rel.stability import Plane, formulas
from mse_rel.stability.section import Section
from mse_rel.stability.wedge import Wedges
from mse_rel.walls.limit_state import Case, LimitState, Outcome, SlipSurface
from mse_rel.walls.slip_circle import per_sample
from mse_rel.walls.wall import present

_NAMES = {"theta": "theta_p", "beta": "beta_T", "L_s": "L_wg"} | {
    name: f"{name}_wg" for name in ("W", "Q", "P", "U", "T", "c", "phi", "N", "D", "R_1", "R_2")
}
_NORMAL = Formula("N_wg", "equilibrium across the plane", formulas.wedge_normal_force)
_DRIVING = Formula("D_wg", "equilibrium along the plane", formulas.wedge_driving_force)
_FACTORS = {
    "active": [Formula("FS", "GEC-7, Eq. 5.9, with cohesion", formulas.wedge_active)],
    "passive": [
        Formula("R_1_wg", "along the plane", formulas.wedge_frictionless),
        Formula("R_2_wg", "along the plane", formulas.wedge_with_friction),
        Formula("FS", "GEC-7, Eq. 5.9, with cohesion and T/FS for T, solved for FS", formulas.wedge_root),
    ],
    "resisting": [Formula("FS", "Sivakumar Babu and Singh (2010), Eq. 11, with θ + i", formulas.wedge_resisting)],
}


@formula("L_wg", "geometry of the wedge")
def plane_length(H: Value, theta_p: Value) -> Value:
    return H / sin(theta_p)


@formula("b_wg", "geometry of the wedge")
def top_width(H: Value, theta_p: Value, omega: Value) -> Value:
    return H * (cot(theta_p) - tan(omega))


@formula("W_wg", "geometry of the wedge")
def weight(gamma_n: Value, H: Value, b_wg: Value) -> Value:
    return gamma_n * H * b_wg / 2


@formula("Q_wg", "the surcharge on the wedge")
def surcharge_load(q_wg: Value, b_wg: Value, x_s: Value) -> Value:
    return q_wg * maximum(0, b_wg - x_s)


@formula("T_wg", "per length of wall")
def nail_resultant(T_sum: Value, S_H: Value) -> Value:
    return T_sum / S_H


@formula("beta_T", "GEC-7, Eq. 5.9")
def nail_angle(theta_p: Value, i_n: Value) -> Value:
    return theta_p + i_n


def evaluate(wall: NailWall, code: Code, case: Case) -> Outcome:
    found = critical_plane(wall, Situation(case))
    sheet = overall_sheet(wall, code, found.situation)
    work_wedge(sheet, wall, found)
    warnings = [
        f"wedge: the critical plane lies on {edge}, so a lower factor may lie beyond it"
        for edge in found.search.on_edge
    ]
    if found.is_steep and found.search.critical.factor < plain(sheet["FS_min"]):
        warnings.append("wedge: the nails pull the critical wedge down its steep plane; flatter nails would hold it")
    return Outcome(
        sheet,
        "FS_min",
        "FS",
        columns=("theta_p",),
        detail=found,
        warnings=tuple(warnings),
        on_surfaces=lambda sampled: found.factor_of(sampled)[:, None],
    )


def work_wedge(sheet: Sheet, wall: NailWall, found: CriticalPlane) -> None:
    """Writes the lines that lead to FS."""
    working = found.search.critical
    _free_body(sheet, wall, found)
    sheet.give(T_sum=Sourced(working.terms.T * sheet["S_H"], "the sum over the nails that the plane cuts"))
    for step in (nail_resultant, nail_angle, _NORMAL, _DRIVING):
        sheet.apply(step, None, **_NAMES)
    if 0 < working.factor < np.inf:
        for step in _FACTORS[wall.section.nail_force]:
            sheet.apply(step, None, **_NAMES)
    else:
        sheet.give(FS=working.factor)


def _free_body(sheet: Sheet, wall: NailWall, found: CriticalPlane) -> None:
    """A plain triangle is worked line by line. Any other wedge is summed over its slices."""
    section, terms = wall.section, found.search.critical.terms
    sheet.give(theta_p=terms.theta)
    summed = {
        "L_wg": Sourced(terms.L_s, "geometry of the wedge"),
        "W_wg": Sourced(terms.W, "the soils' areas times their unit weights, less the buoyancy of free water"),
        "Q_wg": Sourced(terms.Q, "the vertical loads on the wedge"),
        "P_wg": Sourced(terms.P, "horizontal loads, and kh times the weight and the permanent loads"),
        "U_wg": Sourced(terms.U, "the head above the free water, along the plane"),
        "c_wg": Sourced(terms.c, "the mean along the plane"),
        "phi_wg": Sourced(terms.phi, "from the mean of its tangent, by effective vertical load"),
    }
    if len(wall.retained) == 1:
        soil = wall.retained[0].soil
        sheet.give(c_wg=soil.cohesion, phi_wg=soil.friction_angle)
        if not present(sheet["beta_s"]) and not (section.water and section.water.front > 0):
            lift = found.situation.lift
            sheet.give(gamma_n=soil.unit_weight, h_cut=cut_depth(wall, lift))
            for step in (plane_length, top_width, weight):
                sheet.apply(step, H="H" if lift is None else "h_cut")
            if not section.strip_loads:
                sheet.give(q_wg=sum(strip.vertical for strip in found.slope.strips), x_s=section.surcharge.offset)
                sheet.apply(surcharge_load)
    sheet.give(**{name: value for name, value in summed.items() if name not in sheet})


def factor_on_plane(wall: NailWall, angle: Value, bond: Value | None = None, as_printed: bool = False) -> Value:
    """The static factor of safety on the plane through the toe at `angle` above horizontal, shaped (samples,).

    `bond` is a stress that acts along every nail as it stands, with no factor, in place of the soils' bond.
    The wall, the angle and the bond may each be sampled. `as_printed` resolves the nails at θ − i to the plane, as
    Eq. 11 of Sivakumar Babu and Singh (2010) does; nails that dip into the ground meet it at θ + i.
    """
    slope = slope_of(wall, Situation())
    if bond is not None:
        rates = np.pi * bond * wall.rows_of(lambda product: product.hole_diameter) / wall.section.horizontal_spacing
        elements = [replace(each, bond=[(0.0, per_sample(rates, row))]) for row, each in enumerate(slope.elements)]
        slope = replace(slope, elements=elements)
    wedges = Wedges(Section(slope), Plane(TOE, np.ravel(angle)))
    if as_printed:
        wedges.terms["beta"] = 2 * wedges.theta - wedges.terms["beta"]
    return wedges.safety().factor


WEDGE = LimitState(
    "wedge",
    "Overall stability on planes",
    evaluate,
    surface=SlipSurface(lambda wall, row: critical_plane(wall, Situation()).factor_of, static_target),
)
