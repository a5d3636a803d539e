"""The two geogrid walls of SR-18."""

from mse_rel.analysis.results import Analysis
from mse_rel.design import solve
from mse_rel.formula.units import show
from mse_rel.studies.comparison import Compared, Comparison, Study, Tolerance, against_published

_TOLERANCES = {"load": Tolerance(0.01), "beta": Tolerance(0.07)}


def _lightest_stiffness(analysis: Analysis) -> float:
    project = analysis.project
    path = "products.HDPE-1D.stiffness"
    found = solve(project, path, section="Wall D", limit_state="soil_failure", beta=1.0, understanding="low")
    return project.replace({path: found}).inputs[path].value


def compare(analysis: Analysis) -> list[Comparison]:
    rounded = "The paper picks a round value. Ours is solved exactly, with the facing factor following the stiffness."
    stiffness = Compared("Wall D", "Stiffness J", "line_load", 115.0, _lightest_stiffness(analysis), note=rounded)
    return [
        *against_published(analysis, "sr18.csv", _TOLERANCES),
        Comparison(
            "The lightest geogrid that gives β = 1 in soil failure at low understanding", [stiffness], "Section"
        ),
    ]


def findings(analysis: Analysis) -> list[str]:
    light = analysis.section("Wall D light").reliability["soil_failure"].rows
    beta = min(row.beta for row in light if row.understanding == "low" and row.beta is not None)
    bottom = show(0.4, "length", analysis.project.units)
    return [
        "Soil failure governs all three walls. Rupture and pullout have margins far beyond their targets.",
        "The paper's Equation 1b, taken as printed, does not yield its loads. The form worked in this package, in "
        "which the distribution factor acts on the wall's height and the surcharge is scaled by a reference height, "
        "does.",
        f"Its Table 1 lists tributary heights that its loads do not use: the bottom layers carry {bottom}. Its text "
        "also gives each wall the other's height.",
        "The modulus of the facing is not printed. The project's value is fitted to the facing factor of 0.75 that the "
        "paper gives for Wall D, so that factor is no independent check.",
        "Table 6c, soil failure of the wall with the light geogrid, is missing from our copy of the paper. We find a "
        f"lowest index of {beta:.2f} at low understanding; the paper chose that geogrid to reach 1.",
    ]


STUDY = Study(
    "SR-18 geogrid walls",
    "Bathurst and Allen, “Reliability assessment of internal stability limit states for two as-built geosynthetic MSE "
    "walls”, International Journal of Geoengineering Case Histories 6(4), Tables 3 to 6",
    compare,
    findings,
)
