"""Coefficients of earth pressure, for either kind of wall."""

from mse_rel.formula import formula
from mse_rel.formula.functions import Value, atan, cos, minimum, sin, sqrt, tan


@formula("K_a", "GEC-11, Eqs. 4-1 and 4-25")
def rankine(phi: Value) -> Value:
    return tan(45 - phi / 2) ** 2


@formula("theta", "from the batter")
def face_angle(omega: Value) -> Value:
    return 90 + omega


@formula("beta_eq", "GEC-11, Fig. 4-4")
def equivalent_slope(beta_s: Value, S: Value, H: Value) -> Value:
    return minimum(beta_s, atan(S / (2 * H)))


@formula("Gamma", "GEC-11, Eq. 4-3")
def coulomb_term(phi: Value, delta: Value, beta_s: Value, theta: Value) -> Value:
    return (1 + sqrt(sin(phi + delta) * sin(phi - beta_s) / (sin(theta - delta) * sin(theta + beta_s)))) ** 2


@formula("K_ab", "GEC-11, Eq. 4-2")
def coulomb(phi: Value, delta: Value, theta: Value, Gamma: Value) -> Value:
    return sin(theta + phi) ** 2 / (Gamma * sin(theta) ** 2 * sin(theta - delta))


@formula("xi", "GEC-11, §7.1, with no vertical acceleration")
def inertia_angle(k_max: Value) -> Value:
    return atan(k_max)


@formula("Gamma_E", "GEC-11, Eq. 7-6")
def mononobe_okabe_term(phi: Value, delta: Value, beta_s: Value, omega: Value, xi: Value) -> Value:
    return (1 + sqrt(sin(phi + delta) * sin(phi - xi - beta_s) / (cos(delta - omega + xi) * cos(beta_s + omega)))) ** 2


@formula("K_AE", "GEC-11, Eq. 7-6")
def mononobe_okabe(phi: Value, delta: Value, omega: Value, xi: Value, Gamma_E: Value) -> Value:
    return cos(phi - xi + omega) ** 2 / (cos(xi) * cos(omega) ** 2 * cos(delta - omega + xi) * Gamma_E)
