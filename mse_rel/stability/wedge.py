"""Rigid wedges on planar surfaces, and the search for the critical plane."""

from dataclasses import dataclass

import numpy as np

from mse_rel.stability import formulas
from mse_rel.stability.batch import between, join, pick, table, total
from mse_rel.stability.model import Array, Plane, Slope
from mse_rel.stability.reinforcement import Cuts, is_dragged, is_stretched
from mse_rel.stability.results import Crossing, NoSurfaceError, Outcome, Safety, crossings, require_one_surface
from mse_rel.stability.section import Section
from mse_rel.stability.slices import line_load_slices, soil_slices

_FORMULAS = {"active": formulas.wedge_active, "passive": formulas.wedge_passive, "resisting": formulas.wedge_resisting}
_GRID_STEP = 0.25
_STARTS = 4
_ZOOMS = 4


@dataclass(frozen=True)
class WedgeTerms:
    """The arguments of the wedge's formulas.

    Across strata, `c` is the mean by length and tan `phi` the mean by effective vertical load.
    """

    theta: float
    L_s: float
    W: float
    Q: float
    P: float
    U: float
    T: float
    beta: float
    c: float
    phi: float
    N: float
    D: float


@dataclass(frozen=True)
class WedgeWorking:
    """`factor` is infinite if nothing drives the wedge."""

    surface: Plane
    factor: float
    outcome: Outcome
    terms: WedgeTerms
    crossings: tuple[Crossing, ...]


@dataclass(frozen=True)
class PlaneSearch:
    """The critical wedge, the planes tried as one batch with their factors, and the bounds that held the search."""

    critical: WedgeWorking
    tried: Plane
    factors: Array
    on_edge: tuple[str, ...]


class Wedges:
    """The soil above planes, one to a row."""

    def __init__(self, section: Section, plane: Plane) -> None:
        self.section = section
        self.theta = table([plane.angle], "the angle of the plane", 0, 90)
        self.sin, self.cos = np.sin(np.radians(self.theta)), np.cos(np.radians(self.theta))
        exit = section.station(table([plane.exit], "the exit station", 0, section.last))
        self.start, self.start_y = section.ground_point(exit)
        self.end, self.exists = self._entry(exit)
        self.cuts = self._cut_elements()
        self.terms = self._terms()

    def level(self, x: Array) -> Array:
        return self.start_y + (x - self.start) * (self.sin / self.cos)

    @property
    def pull(self) -> Array:
        """The elements' force up the plane."""
        return self.terms["T"] * np.cos(np.radians(self.terms["beta"]))

    def safety(self) -> Safety:
        terms, convention = self.terms, self.section.convention
        with np.errstate(all="ignore"):
            factor = _FORMULAS[convention](*(terms[name] for name in ("c", "L_s", "N", "D", "T", "beta", "phi")))
        driving = terms["D"] - (self.pull if convention == "active" else 0.0)
        return Safety.of(np.maximum(factor, 0.0), driving, self.exists, ~np.isnan(factor))

    def score(self) -> Array:
        """The factor for a search: NaN where the elements would drive the wedge more than its own loads do."""
        return np.where(is_dragged(self.terms["D"], self.pull)[:, 0], np.nan, self.safety().factor)

    def _entry(self, exit: Array) -> tuple[Array, Array]:
        """The x at which the plane first rises to the ground, or to the foot of the crack, and whether it does."""
        section = self.section
        is_behind = np.arange(section.last + 1) > exit
        x = np.where(is_behind, section.x, self.start)
        cover = np.where(is_behind, (section.y - self.start_y) * self.cos - (x - self.start) * self.sin, 0.0)
        spare = cover - section.crack * self.cos
        emerges = (spare[:, :-1] > 0) & (spare[:, 1:] <= 0)
        index = emerges.argmax(axis=1)[:, None]
        found = emerges.any(axis=1, keepdims=True)
        before, after = pick(spare, index), pick(spare, index + 1)
        end = pick(x, index) + (pick(x, index + 1) - pick(x, index)) * before / np.where(found, before - after, 1.0)
        scale = 1e-9 * (section.x[:, -1:] - section.x[:, :1])
        is_airborne = ((cover < -scale) & (np.arange(section.last + 1) <= index)).any(axis=1, keepdims=True)
        exists = found & ~is_airborne & (end > self.start + scale)
        if section.base is not None:
            exists = exists & (self.start_y >= section.base - scale)
        return np.where(exists, end, self.start + self.cos), exists

    def _cut_elements(self) -> Cuts:
        ties = self.section.ties
        sin_beta, cos_beta = self.sin * ties.cos + self.cos * ties.sin, self.cos * ties.cos - self.sin * ties.sin
        cover = (ties.y - self.start_y) * self.cos - (ties.x - self.start) * self.sin
        distance = np.where(sin_beta > 0, cover, -1.0) / np.where(sin_beta > 0, sin_beta, 1.0)
        x, y = ties.point(distance)
        is_cut = (distance > 0) & (distance < ties.length) & (x > self.start) & (x <= self.end)
        is_taut = is_cut & is_stretched(sin_beta, cos_beta, self.section.tan_phi_at(x, y))
        return Cuts(is_cut, distance, is_taut * ties.force(distance))

    def _terms(self) -> dict[str, Array]:
        section, ties = self.section, self.section.ties
        first, last, intercept, gradient = section.segments
        closing = self.sin / self.cos - gradient
        x = self.start + (intercept + gradient * self.start - self.start_y) / np.where(closing != 0, closing, np.nan)
        cuts = join(section.breaks, np.where((x > first) & (x <= last), x, np.inf))
        edges = join(self.start, between(cuts, self.start, self.end), self.end)
        x, width = (edges[:, 1:] + edges[:, :-1]) / 2, np.diff(edges)
        soil = soil_slices(section, x, self.level(x), width)
        loads = line_load_slices(section, self.level(section.load_x), self.start, self.end)

        # The small share by length settles the mean where water leaves no effective load.
        share = np.maximum(soil.vertical - soil.pore_pressure * width, 0.0) + 1e-12 * width
        pressed = np.maximum(loads.load, 0.0)
        tan_phi = (total(share * soil.tan_phi) + total(pressed * loads.tan_phi)) / (total(share) + total(pressed))
        down, inward = total(self.cuts.force * ties.sin), total(self.cuts.force * ties.cos)
        W, Q = total(soil.weight - soil.buoyancy), total(soil.load) + total(loads.load)
        P = total(soil.thrust + soil.inertia) + total(loads.thrust + loads.inertia)
        U = total(soil.pore_pressure * width) / self.cos
        return {
            "theta": self.theta,
            "L_s": total(width) / self.cos,
            "W": W,
            "Q": Q,
            "P": P,
            "U": U,
            "T": np.hypot(down, inward),
            "beta": self.theta + np.degrees(np.arctan2(down, inward)),
            "c": total(soil.cohesion * width) / np.maximum(total(width), 1e-300),
            "phi": np.degrees(np.arctan(tan_phi)),
            "N": formulas.wedge_normal_force(W, Q, P, U, self.theta),
            "D": formulas.wedge_driving_force(W, Q, P, self.theta),
        }


def wedge(slope: Slope, plane: Plane) -> Safety:
    """The factor of safety of a wedge, for a batch of slopes, of planes, or of both in step."""
    return Wedges(Section(slope), plane).safety()


def explain_wedge(slope: Slope, plane: Plane) -> WedgeWorking:
    """The working on one plane of one slope. Raises `NoSurfaceError` if the plane cuts off no wedge."""
    section = Section(slope)
    wedges = Wedges(section, plane)
    safety = wedges.safety()
    require_one_surface(safety)
    terms = WedgeTerms(**{name: value.item() for name, value in wedges.terms.items()})
    cut = crossings(section, wedges.cuts, wedges.theta + np.degrees(np.arcsin(section.ties.sin)))
    return WedgeWorking(plane, float(safety.factor[0]), Outcome(safety.outcome[0]), terms, cut)


def search_planes(slope: Slope, exit: float) -> PlaneSearch:
    """The plane from station `exit`, normally the toe, with the lowest factor of safety."""
    section = Section(slope)
    if section.is_sampled:
        raise ValueError("a search takes one slope, not a batch")
    angles = np.arange(_GRID_STEP, 90, _GRID_STEP)
    grid = Wedges(section, Plane(exit, angles)).score()
    has_factor = ~np.isnan(grid)
    if not has_factor.any():
        raise NoSurfaceError("no plane from this exit cuts a wedge from the ground")
    padded = np.pad(np.where(has_factor, grid, np.inf), 1, constant_values=np.inf)
    dips = np.flatnonzero(has_factor & (grid <= padded[:-2]) & (grid <= padded[2:]))
    best = angles[dips[np.argsort(grid[dips], kind="stable")[:_STARTS]]]
    for zoom in range(_ZOOMS):
        trial = np.clip(best[:, None] + np.linspace(-1, 1, 21) * _GRID_STEP / 10**zoom, 0.01, 89.99)
        factors = Wedges(section, Plane(exit, trial.ravel())).score().reshape(trial.shape)
        factors = np.nan_to_num(factors, nan=np.inf, posinf=1e300)
        best = trial[np.arange(len(best)), factors.argmin(axis=1)]
    plane = Plane(exit, float(best[factors.min(axis=1).argmin()]))
    at_back = Wedges(section, plane).end.item() > section.x[0, -1] - 1e-3 * np.ptp(section.x)
    on_edge = ("the back limit of the entry",) if at_back else ()
    return PlaneSearch(explain_wedge(slope, plane), Plane(exit, angles[has_factor]), grid[has_factor], on_edge)
