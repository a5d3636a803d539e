"""Soil failure: the reinforcement strains so far that the fill leaves its working state."""

from mse_rel.codes.factors import Code, Factor
from mse_rel.formula import formula
from mse_rel.formula.functions import Value
from mse_rel.mse.reinforcement_load import maximum_tension
from mse_rel.mse.wall import MseWall
from mse_rel.walls.limit_state import Case, LimitState, NotApplicable, Outcome, static_only

_STIFF_FACE = Factor(0.02, "AASHTO 2020, in Bathurst and Allen, SR-18", key="strain_limit")
_FLEXIBLE_FACE = Factor(0.025, "AASHTO 2020, for a flexible face", "unverified", "strain_limit")


@formula("T_J", "Bathurst and Allen, SR-18, Eq. 4")
def strain_resistance(phi_sf: Value, J: Value, epsilon_max: Value) -> Value:
    return phi_sf * J * epsilon_max


def evaluate(wall: MseWall, code: Code, case: Case) -> Outcome:
    if wall.steel:
        raise NotApplicable("steel does not strain far enough to fail the soil")
    if wall.section.load_method != "stiffness":
        raise NotApplicable("it is a check of the Stiffness Method only")
    sheet = wall.sheet()
    sheet.give(phi_sf=code.resistance_factor("soil_failure", case))
    columns = maximum_tension(sheet, wall, code, lambda _: code.load_factor("soil_failure_load"))
    limit = _FLEXIBLE_FACE if wall.flexible_face else _STIFF_FACE
    sheet.give(epsilon_max=code.value("strain_limit") if "strain_limit" in code.overrides else limit)
    sheet.apply(strain_resistance)
    return Outcome(sheet, "T_max", "T_J", wall.every_layer, (*columns, "J"))


SOIL_FAILURE = LimitState("soil_failure", "Soil failure", evaluate, static_only, reinforcement_load=True)
