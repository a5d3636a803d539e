"""What the notebooks show. A notebook asks for the chapter on its topic, and calls its methods."""

from importlib import import_module
from typing import Any

# A topic that is not here is a limit state with nothing of its own to show. A topic may begin with the kind of wall.
TOPICS = {
    "summary": "summary.Summary",
    "changes": "changes.Changes",
    "design_basis": "design_basis.DesignBasis",
    "checklist": "checklist.Checklist",
    "elevation": "elevation.Elevation",
    "mse_section": "mse_section.MseSection",
    "mse_sliding": "free_body.FreeBody",
    "mse_layer_sliding": "free_body.FreeBody",
    "mse_eccentricity": "free_body.FreeBody",
    "mse_bearing": "free_body.FreeBody",
    "mse_global": "slip_circle.SlipCircleChapter",
    "mse_compound": "slip_circle.Compound",
    "nail_section": "nail_section.NailSection",
    "nail_wedge": "nail_stability.Wedge",
    "nail_global": "nail_stability.Global",
    "nail_stage": "nail_stability.Stages",
    "nail_pullout": "nail_components.Pullout",
    "nail_tendon": "nail_components.Component",
    "nail_facing_flexure": "nail_components.Flexure",
    "nail_facing_punching": "nail_components.Facing",
    "nail_studs": "nail_components.Component",
    "nail_sliding": "nail_components.Component",
    "nail_basal_heave": "nail_components.Component",
    "finite_element": "finite_element.FiniteElement",
    "experiments": "experiments.Experiments",
    "codes": "codes.Codes",
    "reliability_basis": "reliability_basis.ReliabilityBasis",
    "reliability": "reliability.SectionReliability",
    "quantities": "quantities.Quantities",
    "bias": "bias.BiasData",
    "understanding": "understanding.Understanding",
    "calibration": "calibration.CalibrationChapter",
    "case_study": "case_study.CaseStudy",
    "reference": "case_study.ReferenceValues",
    "soil_nail_study": "soil_nail_study.SoilNailStudy",
    "appendix": "appendix.Appendix",
}


def chapter_class(topic: str) -> Any:
    module, _, name = TOPICS.get(topic, "limit_state.LimitStateChapter").rpartition(".")
    return getattr(import_module(f"{__name__}.{module}"), name)
