"""The largest tension in each layer, by the Simplified, Stiffness or Coherent Gravity method."""

from mse_rel.codes.factors import Code
from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value, maximum, minimum, sin, tan
from mse_rel.mse import free_body
from mse_rel.mse.footings import LoadFactor, factor_footings, footing_stresses
from mse_rel.mse.stiffness_method import soil_load
from mse_rel.mse.wall import TRANSITION_DEPTH, MseWall
from mse_rel.walls.earth_pressure import face_angle, rankine
from mse_rel.walls.wall import present

_RATIO_AT_TOP = {"steel-strip": 1.7, "bar-mat": 2.5}


@formula("K_aw", "GEC-11, Eq. 4-26, with the square that Eq. 4-2 requires")
def battered_coefficient(theta: Value, phi_r: Value) -> Value:
    return sin(theta + phi_r) ** 2 / (sin(theta) ** 3 * (1 + sin(phi_r) / sin(theta)) ** 2)


@formula("K_r", "GEC-11, Fig. 4-10")
def steel_coefficient(K_top: Value, z: Value, z_0: Value, K_a: Value) -> Value:
    return (K_top - (K_top - 1.2) * minimum(1, z / z_0)) * K_a


@formula("K_0", "Coherent Gravity method", verified=False)
def at_rest(phi_r: Value) -> Value:
    return 1 - sin(phi_r)


@formula("K_r", "Coherent Gravity method", verified=False)
def coherent_coefficient(K_0: Value, K_a: Value, z: Value, z_0: Value) -> Value:
    return K_0 - (K_0 - K_a) * minimum(1, z / z_0)


@formula("S_eq", "GEC-11, Fig. 4-11")
def slope_surcharge(H: Value, beta_s: Value, S: Value) -> Value:
    return minimum(0.7 * H * tan(beta_s) / 2, S)


@formula("u", "hydrostatic")
def water_pressure(gamma_w: Value, h_w: Value, H: Value, z: Value) -> Value:
    return gamma_w * maximum(0, h_w - (H - z))


@formula("sigma_v", "GEC-11, Eqs. 4-27 to 4-31")
def vertical_stress(
    gamma_EV: Value,
    gamma_r: Value,
    z: Value,
    S_eq: Value,
    gamma_D: Value,
    q_D: Value,
    gamma_LSi: Value,
    q_L: Value,
    sigma_fv: Value,
    u: Value,
) -> Value:
    return gamma_EV * gamma_r * (z + S_eq) + gamma_D * q_D + gamma_LSi * q_L + sigma_fv - u


@formula("sigma_H", "GEC-11, Eqs. 4-27 to 4-31")
def horizontal_stress(K_r: Value, sigma_v: Value, sigma_fh: Value, u: Value, u_f: Value) -> Value:
    return K_r * sigma_v + sigma_fh + u - u_f


@formula("sigma_H", "as in the Simplified Method, with no reduction for stiffness", verified=False)
def added_stress(
    K_r: Value, gamma_LSi: Value, q_L: Value, sigma_fv: Value, sigma_fh: Value, u: Value, u_f: Value
) -> Value:
    # Buoyancy earns no credit: unreduced, it could outweigh a load that stiffness has reduced.
    return K_r * (gamma_LSi * q_L + sigma_fv) + sigma_fh + maximum(0, u - K_r * u - u_f)


@formula("sigma_H", "GEC-11, Fig. 4-14")
def band_stress(upper: Value, lower: Value) -> Value:
    return (upper + lower) / 2


@formula("T_max", "GEC-11, Eq. 4-32a")
def tension(sigma_H: Value, S_v: Value) -> Value:
    return sigma_H * S_v


@formula("T_max", "Stiffness Method")
def stiffness_tension(gamma_EV: Value, T_s: Value, sigma_H: Value, S_v: Value) -> Value:
    return gamma_EV * T_s + sigma_H * S_v


def maximum_tension(sheet: Sheet, wall: MseWall, code: Code, factor: LoadFactor | None = None) -> tuple[str, ...]:
    """Put T_max on the sheet, and return the names worth tabulating. `factor` replaces the code's load factors."""
    factor = factor or code.load_factor
    method = wall.section.load_method
    _loads(sheet, wall, factor)
    sheet.apply(rankine, phi="phi_r")
    if present(wall.batter):
        sheet.apply(face_angle)
        sheet.apply(battered_coefficient)
        sheet.require(
            sheet["phi_r"] + sheet["omega"] < 90,
            "no active wedge forms: the face is flatter than the fill's friction angle",
        )
    if method == "coherent-gravity":
        sheet.apply(at_rest)
    elif wall.steel:
        for product, layers in wall.each_product(sheet):
            layers.give(K_top=Sourced(_RATIO_AT_TOP[product.type], "GEC-11, Fig. 4-10"))
    else:
        sheet.add("K_r", [_active(wall)], "GEC-11, Fig. 4-10")

    top, bottom = wall.band
    if (wall.project.design.stress_at or code.stress_at) == "layer":
        _stress(sheet, wall, code)
    elif method == "coherent-gravity":
        # At the very top of the wall there is no block above, and so no eccentricity to average.
        middle = sheet.part("mid")
        middle.give(z=(top + bottom) / 2)
        _stress(middle, wall, code)
        sheet.add("sigma_H", ["sigma_H.mid"], "at the middle of the band")
    else:
        for suffix, depth in (("top", top), ("bottom", bottom)):
            sheet.part(suffix).give(z=depth)
            _stress(sheet.part(suffix), wall, code)
        sheet.apply(band_stress, upper="sigma_H.top", lower="sigma_H.bottom")

    if method == "stiffness":
        soil_load(sheet, wall)
        sheet.apply(stiffness_tension)
        return "S_v", "D_tmax", "Phi_local"
    sheet.require(sheet.apply(tension) >= 0, "the stress on the layer is negative")
    return "S_v", *(["K_r"] if "K_r" in sheet else []), "sigma_H"


def _loads(sheet: Sheet, wall: MseWall, factor: LoadFactor) -> None:
    surcharge, water = wall.section.surcharge, wall.section.water
    dead, live = (wall.over_block(load, surcharge.offset) for load in (surcharge.dead, surcharge.live))
    factored_apart = present(dead) and wall.section.load_method == "simplified"
    sheet.give(
        q_D=dead,
        q_L=live,
        gamma_EV=factor("earth_vertical"),
        gamma_D=factor("earth_vertical" if surcharge.is_soil else "dead_surcharge") if factored_apart else 0.0,
        z_0=TRANSITION_DEPTH,
    )
    if wall.section.load_method != "coherent-gravity":
        sheet.give(gamma_LSi=factor("traffic_internal") if present(live) else 0.0)
    if water:
        sheet.give(h_w=water.behind, h_wf=water.front)
    sheet.apply(slope_surcharge)
    factor_footings(sheet, wall, factor)


def water_pressures(at: Sheet, wall: MseWall) -> None:
    water = wall.section.water
    for name, height, level in (("u", "h_w", water and water.behind), ("u_f", "h_wf", water and water.front)):
        if water and present(level > 0):
            at.apply(water_pressure, name, h_w=height)
        else:
            at.give(**{name: 0.0})


def _active(wall: MseWall) -> str:
    return "K_aw" if present(wall.batter) else "K_a"


def _stress(at: Sheet, wall: MseWall, code: Code) -> None:
    method = wall.section.load_method
    if method == "coherent-gravity":
        at.apply(coherent_coefficient, K_a=_active(wall))
    elif wall.steel:
        at.apply(steel_coefficient, K_a=_active(wall))
    footing_stresses(at, wall)
    water_pressures(at, wall)
    if method == "stiffness":
        at.apply(added_stress)
        return
    if method == "coherent-gravity":
        at.add("sigma_v", [free_body.stress_under_block(at, wall, code), "sigma_fv"], "Coherent Gravity method")
    else:
        at.apply(vertical_stress)
    at.apply(horizontal_stress)
