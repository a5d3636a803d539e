"""The closed forms of the factor of safety, written to be printed. Angles are in degrees.

On a wedge: W is its weight less buoyancy, Q the vertical load, P the horizontal load and inertia, U the pore force,
L_s the length of the plane, T the resultant of the elements and beta its angle to the plane.
"""

from typing import Any

from mse_rel.formula.functions import cos, maximum, sin, sqrt, tan


def wedge_normal_force(W: Any, Q: Any, P: Any, U: Any, theta: Any) -> Any:
    return (W + Q) * cos(theta) - P * sin(theta) - U


def wedge_driving_force(W: Any, Q: Any, P: Any, theta: Any) -> Any:
    return (W + Q) * sin(theta) + P * cos(theta)


def wedge_active(c: Any, L_s: Any, N: Any, D: Any, T: Any, beta: Any, phi: Any) -> Any:
    return (c * L_s + maximum(N + T * sin(beta), 0) * tan(phi)) / (D - T * cos(beta))


def wedge_resisting(c: Any, L_s: Any, N: Any, D: Any, T: Any, beta: Any, phi: Any) -> Any:
    return (c * L_s + maximum(N + T * sin(beta), 0) * tan(phi) + T * cos(beta)) / D


def wedge_frictionless(c: Any, L_s: Any, T: Any, beta: Any) -> Any:
    return c * L_s + T * cos(beta)


def wedge_with_friction(R_1: Any, N: Any, phi: Any) -> Any:
    return R_1 + N * tan(phi)


def wedge_root(R_1: Any, R_2: Any, D: Any, T: Any, beta: Any, phi: Any) -> Any:
    """The root of D·F² - R_2·F - T·sin beta·tan phi, or F with no friction if more."""
    return maximum((R_2 + sqrt(R_2**2 + 4 * D * T * sin(beta) * tan(phi))) / (2 * D), R_1 / D)


def wedge_passive(c: Any, L_s: Any, N: Any, D: Any, T: Any, beta: Any, phi: Any) -> Any:
    frictionless = wedge_frictionless(c, L_s, T, beta)
    return wedge_root(frictionless, wedge_with_friction(frictionless, N, phi), D, T, beta, phi)


def bishop_active(M_R: Any, M_T: Any, M_D: Any, M_E: Any, M_W: Any) -> Any:
    return M_R / (M_D + M_E + M_W - M_T)


def bishop_passive(M_R: Any, M_T: Any, M_D: Any, M_E: Any, M_W: Any) -> Any:
    return (M_R + M_T) / (M_D + M_E + M_W)
