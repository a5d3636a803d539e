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


def wedge_passive(c: Any, L_s: Any, N: Any, D: Any, T: Any, beta: Any, phi: Any) -> Any:
    """The root of D·F² - (c·L_s + N·tan phi + T·cos beta)·F - T·sin beta·tan phi, or F with no friction if more."""
    return maximum(
        (
            c * L_s
            + N * tan(phi)
            + T * cos(beta)
            + sqrt((c * L_s + N * tan(phi) + T * cos(beta)) ** 2 + 4 * D * T * sin(beta) * tan(phi))
        )
        / (2 * D),
        (c * L_s + T * cos(beta)) / D,
    )


def bishop_active(M_R: Any, M_T: Any, M_D: Any, M_E: Any, M_W: Any) -> Any:
    return M_R / (M_D + M_E + M_W - M_T)


def bishop_passive(M_R: Any, M_T: Any, M_D: Any, M_E: Any, M_W: Any) -> Any:
    return (M_R + M_T) / (M_D + M_E + M_W)
