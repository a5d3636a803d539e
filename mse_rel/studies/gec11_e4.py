"""Examples E4 and E7 of FHWA's manual."""

from mse_rel.analysis.results import Analysis
from mse_rel.studies.comparison import Comparison, Study, against_published
from mse_rel.studies.gec11_e1 import MANUAL, TOLERANCES


def compare(analysis: Analysis) -> list[Comparison]:
    return against_published(analysis, "gec11-e4.csv", TOLERANCES)


def findings(analysis: Analysis) -> list[str]:
    top = next(row for row in analysis.section("E4").checked["pullout"].rows if row.case == "seismic")
    return [
        "The manual numbers its layers from the top and gives forces for each 5 ft panel. Here layers are numbered "
        "from the bottom, and its forces are divided by the panel's width.",
        "Table E7-7 overstates the seismic pullout resistance: it applies the resistance per foot of mat to the "
        "whole panel, though the mats are 1 or 1.5 ft wide. With the true widths every layer still passes, the top "
        f"one at {top.cdr:.2f}.",
        "Table E7-2 lists the whole of the traffic as present in the earthquake, but the calculation takes half, as "
        "we do.",
        "Global and compound stability have no printed value to compare with.",
    ]


STUDY = Study("GEC-11 Examples E4 and E7", f"{MANUAL}, Examples E4 and E7", compare, findings)
