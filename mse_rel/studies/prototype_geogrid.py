"""Bathurst's worked example of a geogrid wall."""

from dataclasses import replace

from mse_rel.analysis.results import Analysis
from mse_rel.studies.comparison import Comparison, Study, Tolerance, against_published

# Forces are held to one unit in their last printed digit, or half a percent.
_TOLERANCES = {"load": Tolerance(0.1), "resistance": Tolerance(0.1, 0.005), "beta": Tolerance(0.02)}
# Simplified Method loads, and a code that does not cap the pullout capacity.
_TABLE_4_TERMS = {"sections.Prototype.load_method": "simplified", "design.code": "aashto-2014"}


def compare(analysis: Analysis) -> list[Comparison]:
    table_3 = against_published(analysis, "prototype-table3.csv", _TOLERANCES)[0]
    on_its_terms = Analysis(analysis.project.replace(_TABLE_4_TERMS))
    table_4 = against_published(on_its_terms, "prototype-table4.csv", _TOLERANCES)[0]
    consistent = against_published(analysis, "prototype-table4.csv", {})[0]
    return [
        replace(table_3, title="Table 3, rupture"),
        replace(table_4, title="Table 4, pullout, on the paper's terms: Simplified Method loads and no cap"),
        replace(consistent, title="Table 4 beside the consistent result: Stiffness Method loads, capacity capped"),
    ]


def findings(analysis: Analysis) -> list[str]:
    section = analysis.section("Prototype")
    safety = min(row.factor_of_safety or 0.0 for row in section.checked["soil_failure"].rows)
    rows = section.reliability["soil_failure"].rows
    beta = min(row.beta for row in rows if row.understanding == "typical" and row.beta is not None)
    return [
        "Soil failure is not met. The paper does not check it. With these inputs the nominal factor of safety is "
        f"{safety:.2f} where 1.2 is needed, and the index at typical understanding is {beta:.2f} against a target of "
        "1.0.",
        "The loads of the paper's Table 4 are those of the Simplified Method, but its indices use the bias of the "
        "Stiffness Method; and its capacities exceed the geogrid's ultimate strength. The table is reproduced on those "
        "terms. The checks of this package use one load model with its own bias, and cap the capacity.",
        "The facing stiffness factor is not printed. The project's value is fitted to the loads of Table 3, so those "
        "loads check the shape of the distribution with depth, and not its size.",
    ]


STUDY = Study(
    "Prototype geogrid wall",
    "Bathurst, “A simple probabilistic approach for internal stability analysis and design of geosynthetic reinforced "
    "soil walls”, Tables 3 and 4",
    compare,
    findings,
)
