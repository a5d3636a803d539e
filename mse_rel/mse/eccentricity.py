"""How far in front of the middle of the base the resultant falls."""

from mse_rel.codes.factors import Code
from mse_rel.formula import formula
from mse_rel.formula.functions import Value
from mse_rel.mse import free_body
from mse_rel.mse.wall import MseWall
from mse_rel.walls.limit_state import Case, LimitState, Outcome, static_and_seismic


@formula("e_max", "GEC-11, §4.4.6")
def static_limit(r_e: Value, B: Value) -> Value:
    return r_e * B


@formula("e_max", "GEC-11, Examples E1 and E4")
def service_limit(B: Value) -> Value:
    return B / 6


@formula("e_max", "GEC-11, §7.1")
def seismic_limit(gamma_EQ: Value, B: Value) -> Value:
    return ((1 - gamma_EQ) / 3 + 0.4 * gamma_EQ) * B


def with_service(wall: MseWall) -> tuple[Case, ...]:
    """The service case is checked where the foundation report gives a resistance for it."""
    cases = static_and_seismic(wall)
    return cases if wall.section.service_bearing_resistance is None else (*cases, "service")


def evaluate(wall: MseWall, code: Code, case: Case) -> Outcome:
    wall.need_soils("retained")
    sheet = free_body.at_base(wall)
    if case == "static":
        sheet.give(r_e=code.value("eccentricity_limit"))
    elif case == "seismic":
        sheet.give(gamma_EQ=code.value("traffic_seismic"))
    sheet.apply({"static": static_limit, "service": service_limit, "seismic": seismic_limit}[case])
    forces = free_body.resultants(sheet, wall, code, case, "eccentricity")
    outside = sheet.apply(free_body.eccentricity) >= sheet["B"] / 2
    if outside.all():
        sheet.remark("The resultant falls outside the base: the wall overturns.")
    return Outcome(sheet, "e", "e_max", detail=forces)


ECCENTRICITY = LimitState("eccentricity", "Eccentricity", evaluate, with_service)
