"""The cheapest choice of an option for each layer, at one length."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field

import numpy as np

from mse_rel.design.choices import Layout
from mse_rel.design.screen import with_one_change

MOST_LISTED = 200_000
"""The most layers, counted over all layouts, that are tried one by one."""

_MOST_PAIRED = 200_000
_CHEAPER = 1 - 1e-9
_LINEAR_ERROR = 0.03
_ROUNDS = 8
_NODES = 200
_GAP = 1e-3


@dataclass
class Problem:
    """`rates` is infinite where an option cannot pass. `fits` judges each layer of many layouts.

    If the layers are `coupled`, what fits in one depends on the others. A layout's `gains` must add up to `needs`,
    which is nearly what `holds` finds exactly.
    """

    rates: np.ndarray
    product_of: np.ndarray
    changes: int | None
    fits: Callable[[np.ndarray], np.ndarray]
    coupled: bool
    needs: np.ndarray = field(default_factory=lambda: np.zeros(0))
    gains: np.ndarray = field(default_factory=lambda: np.zeros((0, 1, 1)))
    holds: Callable[[np.ndarray], np.ndarray] = lambda layouts: np.ones(len(layouts), dtype=bool)
    rejected: Collection[Layout] = ()

    @property
    def is_small(self) -> bool:
        return np.isfinite(self.rates).sum(axis=1, dtype=float).prod() * len(self.rates) <= MOST_LISTED

    def rate(self, layouts: np.ndarray) -> np.ndarray:
        return self.rates[np.arange(len(self.rates)), layouts].sum(axis=-1)

    def within_changes(self, layouts: np.ndarray) -> np.ndarray:
        changes = (np.diff(self.product_of[layouts], axis=1) != 0).sum(axis=1)
        return changes <= (np.inf if self.changes is None else self.changes)

    def passing(self, layouts: np.ndarray, slack: float = 1e-7) -> np.ndarray:
        """Those that pass, with the surfaces taken as sums; the cheapest first."""
        layouts = layouts[np.isfinite(self.rate(layouts)) & self.within_changes(layouts)]
        for need, gain in zip(self.needs, self.gains, strict=True):
            layouts = layouts[gain[np.arange(len(gain)), layouts].sum(axis=1) >= need - slack]
        if self.rejected:
            layouts = layouts[[tuple(layout) not in self.rejected for layout in layouts.tolist()]]
        if self.coupled and len(layouts):
            layouts = layouts[self.fits(layouts).all(axis=1)]
        return layouts[np.argsort(self.rate(layouts), kind="stable")]


def least_rate(problem: Problem) -> float:
    """A rate that no layout is under."""
    least = problem.rates.min(axis=1).sum()
    if not np.isfinite(least) or problem.is_small or not len(problem.needs):
        return float(least)
    return _programme(problem, np.isfinite(problem.rates), whole=False)[1]


def cheapest(problem: Problem, known: Iterable[Layout] = ()) -> tuple[Layout | None, bool]:
    """The cheapest layout found, and whether all cheaper ones were tried. `known` layouts are worth a try."""
    if not np.isfinite(problem.rates).any(axis=1).all():
        return None, True
    best = None
    if not problem.is_small:
        found = problem.passing(np.array([*known, *_settled(problem)], dtype=int).reshape(-1, len(problem.rates)))
        best = _descended(problem, found[0]) if len(found) else None
    listed = _listed(problem, np.inf if best is None else float(problem.rate(best)) * _CHEAPER)
    if listed is not None:
        listed = problem.passing(listed, _LINEAR_ERROR)
        for start in range(0, len(listed), 500):
            if (holds := problem.holds(listed[start : start + 500])).any():
                best = listed[start + holds.argmax()]
                break
    return None if best is None else tuple(best.tolist()), listed is not None


def _listed(problem: Problem, ceiling: float) -> np.ndarray | None:
    """Every layout under this rate; None if there are too many."""
    rates = problem.rates
    below = np.append(np.cumsum(rates.min(axis=1)[::-1])[::-1][1:], 0.0)
    layouts, spent = np.zeros((1, 0), dtype=int), np.zeros(1)
    for place in range(len(rates)):
        rows, positions = np.nonzero(spent[:, None] + rates[place] + below[place] < ceiling)
        layouts, spent = np.column_stack([layouts[rows], positions]), spent[rows] + rates[place, positions]
        if problem.changes is not None:
            within = problem.within_changes(layouts)
            layouts, spent = layouts[within], spent[within]
        if len(layouts) * len(rates) > MOST_LISTED:
            return None
    return layouts


def _settled(problem: Problem) -> list[np.ndarray]:
    """Choose for each layer with the loads of the last choice, until the choice stays. Returns every layout met."""
    possible = np.isfinite(problem.rates)
    layout = _programme(problem, possible)[0]
    met = [] if layout is None else [layout]
    places, positions = np.nonzero(possible)
    usable = possible
    for turn in range(_ROUNDS if problem.coupled else 0):
        if layout is None:
            break
        fitting = np.zeros_like(possible)
        fitting[places, positions] = problem.fits(with_one_change(layout, places, positions))[
            np.arange(len(places)), places
        ]
        if turn and fitting[np.arange(len(layout)), layout].all():
            break
        # After a few turns an option that failed stays out, or two layouts could follow each other for ever.
        usable = fitting & usable if turn > 2 else fitting
        for place in np.flatnonzero(~usable.any(axis=1)):
            usable[place, np.where(possible[place], problem.rates[place], -np.inf).argmax()] = True
        layout = _programme(problem, usable)[0]
        met += [] if layout is None else [layout]
    return met


def _descended(problem: Problem, layout: np.ndarray) -> np.ndarray:
    """Lighten one layer, if need be at the price of a heavier one, for as long as that saves."""
    while problem.coupled:
        extra = problem.rates - problem.rates[np.arange(len(layout)), layout][:, None]
        down, up = np.argwhere(extra < 0), np.argwhere(np.isfinite(extra) & (extra > 0))
        saves = extra[tuple(down.T)][:, None] + extra[tuple(up.T)] < 0
        first, second = (each[: _MOST_PAIRED // len(layout)] for each in np.nonzero(saves))
        pairs = with_one_change(layout, *down[first].T)
        pairs[np.arange(len(pairs)), up[second, 0]] = up[second, 1]
        moves = np.vstack([with_one_change(layout, *down.T), pairs])
        found = problem.passing(moves[problem.rate(moves) < problem.rate(layout) * _CHEAPER])
        if not len(found):
            break
        layout = found[0]
    return layout


def _programme(problem: Problem, usable: np.ndarray, whole: bool = True) -> tuple[np.ndarray | None, float]:
    """The cheapest layout of usable options, as an integer programme, and its rate; unless `whole`, only a bound."""
    rates = np.where(usable, problem.rates, np.inf)
    each = rates.argmin(axis=1)
    gained = [gain[np.arange(len(each)), each].sum() for gain in problem.gains]
    if problem.within_changes(each[None])[0] and np.all(gained >= problem.needs):
        return each, float(problem.rate(each))

    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import block_array, csr_array, eye_array, kron

    places, positions = np.nonzero(usable)
    count, layers, products = len(places), len(usable), problem.product_of.max() + 1
    ones, columns, scale = np.ones(count), np.arange(count), rates[usable].max()
    blocks = [[csr_array((ones, (places, columns)), (layers, count)), None]]
    blocks.append([csr_array(np.reshape([gain[usable] for gain in problem.gains], (-1, count))), None])
    low, high = [np.ones(layers), problem.needs], [np.ones(layers), np.full(len(problem.needs), np.inf)]
    # One more variable for each product and pair of neighbours is 1 where that product begins.
    begins = 0 if problem.changes is None else (layers - 1) * products
    if begins:
        uses = csr_array(
            (ones, (places * products + problem.product_of[positions], columns)), (layers * products, count)
        )
        step = kron(eye_array(layers - 1, layers, k=1) - eye_array(layers - 1, layers), eye_array(products))
        blocks += [[step @ uses, -eye_array(begins)], [None, csr_array(np.ones((1, begins)))]]
        low.append(np.full(begins + 1, -np.inf))
        high.append(np.append(np.zeros(begins), problem.changes or 0))
    result = milp(
        np.append(rates[usable] / scale, np.zeros(begins)),
        constraints=LinearConstraint(block_array(blocks), np.concatenate(low), np.concatenate(high)),
        integrality=np.append(ones * whole, np.zeros(begins)),
        bounds=Bounds(0, 1),
        options={"node_limit": _NODES, "mip_rel_gap": _GAP},
    )
    if result.x is None:
        return None, np.inf
    shares = np.zeros(usable.shape)
    shares[usable] = result.x[:count]
    return shares.argmax(axis=1), float(result.fun * scale)
