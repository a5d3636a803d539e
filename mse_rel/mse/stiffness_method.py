"""The load in a layer from the soil's weight, by the Stiffness Method."""

from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value, cos, minimum
from mse_rel.mse.wall import MseWall
from mse_rel.walls.wall import present

SOURCE = "Allen and Bathurst (2015)"


@formula("J", "for each unit length of wall")
def layer_stiffness(J_p: Value, R_c: Value) -> Value:
    return J_p * R_c


@formula("S_local", SOURCE)
def local_stiffness(J: Value, S_v: Value) -> Value:
    return J / S_v


@formula("S_global", SOURCE)
def global_stiffness(J_sum: Value, H: Value) -> Value:
    return J_sum / H


@formula("Phi_g", SOURCE)
def global_factor(S_global: Value, p_a: Value) -> Value:
    return 0.16 * (S_global / p_a) ** 0.26


@formula("Phi_local", SOURCE)
def local_factor(S_local: Value, S_mean: Value) -> Value:
    return (S_local / S_mean) ** 0.5


@formula("F_f", SOURCE)
def facing_flexibility(H: Value, p_a: Value, E_f: Value, b_w: Value, h_eff: Value) -> Value:
    return 1.5 * H**3 * p_a / (E_f * b_w**3 * (h_eff / H))


@formula("Phi_fs", SOURCE)
def facing_factor(F_f: Value, S_global: Value, p_a: Value) -> Value:
    return minimum(1, 0.57 * (F_f * S_global / p_a) ** 0.15)


@formula("Phi_fb", "AASHTO 2020", verified=False)
def batter_factor(K_aw: Value, omega: Value, K_a: Value) -> Value:
    return (K_aw * cos(omega) / K_a) ** 0.4


@formula("z_b", SOURCE)
def peak_depth(H: Value, H_u: Value) -> Value:
    return 0.40 * H * (H / H_u) ** 0.2


@formula("D_tmax", SOURCE)
def distribution_factor(z: Value, z_b: Value) -> Value:
    return minimum(1, 0.12 + 0.88 * z / z_b)


@formula("Phi", SOURCE)
def influence_factor(Phi_g: Value, Phi_fs: Value, Phi_local: Value, Phi_fb: Value) -> Value:
    return Phi_g * Phi_fs * Phi_local * Phi_fb


@formula("T_s", f"{SOURCE}, with no credit for cohesion")
def stiffness_load(
    S_v: Value, H: Value, gamma_r: Value, D_tmax: Value, H_ref: Value, q_D: Value, S_eq: Value, K_a: Value, Phi: Value
) -> Value:
    return S_v * (H * gamma_r * D_tmax + H_ref / H * (q_D + gamma_r * S_eq)) * K_a * Phi


def soil_load(sheet: Sheet, wall: MseWall) -> None:
    sheet.give(p_a=Sourced(101.0, SOURCE), H_ref=Sourced(6.0, SOURCE), H_u=Sourced(1.0, "the fit is in metres"))
    for product, layers in wall.each_product(sheet):
        layers.give(J_p=product.stiffness)
    sheet.give(J_sum=sheet.apply(layer_stiffness).sum(axis=-1, keepdims=True))
    sheet.give(S_mean=sheet.apply(local_stiffness).mean(axis=-1, keepdims=True))
    for step in (global_stiffness, global_factor, local_factor):
        sheet.apply(step)

    facing = wall.section.facing
    if facing and facing.stiffness_factor is not None:
        sheet.give(Phi_fs=facing.stiffness_factor)
    elif facing and facing.modulus is not None and not wall.flexible_face:
        sheet.give(E_f=facing.modulus, b_w=facing.thickness, h_eff=facing.effective_height)
        sheet.apply(facing_flexibility)
        sheet.apply(facing_factor)
    else:
        sheet.give(Phi_fs=Sourced(1.0, "no credit for the stiffness of the facing", "default"))
    if present(wall.batter):
        sheet.apply(batter_factor)
    else:
        sheet.give(Phi_fb=Sourced(1.0, "a face within 10° of vertical"))
    for step in (peak_depth, distribution_factor, influence_factor, stiffness_load):
        sheet.apply(step)
