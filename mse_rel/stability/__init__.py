"""Limit equilibrium of slopes and reinforced walls. Internal: it knows nothing of the project model."""

from mse_rel.stability.bishop import bishop
from mse_rel.stability.model import Arc, Circle, Element, LineLoad, Plane, Slope, Soil, Strip, Water, Zone
from mse_rel.stability.outline import outline
from mse_rel.stability.reinforcement import envelope
from mse_rel.stability.results import Crossing, NoSurfaceError, Outcome, Safety
from mse_rel.stability.search import CircleSearch, search_circles
from mse_rel.stability.spencer import spencer
from mse_rel.stability.wedge import PlaneSearch, WedgeWorking, explain_wedge, search_planes, wedge
from mse_rel.stability.working import CircleWorking, explain_circle

__all__ = [
    "Arc",
    "Circle",
    "CircleSearch",
    "CircleWorking",
    "Crossing",
    "Element",
    "LineLoad",
    "NoSurfaceError",
    "Outcome",
    "Plane",
    "PlaneSearch",
    "Safety",
    "Slope",
    "Soil",
    "Strip",
    "Water",
    "WedgeWorking",
    "Zone",
    "bishop",
    "envelope",
    "explain_circle",
    "explain_wedge",
    "outline",
    "search_circles",
    "search_planes",
    "spencer",
    "wedge",
]
