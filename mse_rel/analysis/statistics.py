"""Which bias statistics and which target belong to a limit state of a wall."""

from dataclasses import dataclass
from typing import Any

from mse_rel.codes.statistics import GEOGRID_BIAS, TARGETS, UNDERSTANDING
from mse_rel.formula import Sourced
from mse_rel.formula.sheet import Status
from mse_rel.project import BiasTable, Project
from mse_rel.reliability import Bias
from mse_rel.reliability.bias import bias_statistics
from mse_rel.walls.limit_state import LimitState
from mse_rel.walls.wall import Wall

EXACT = Bias(1.0, 0.0)
# Our choice: from 30 tests the COV is known to about a quarter of itself, with 95% confidence.
ENOUGH_TESTS = 30


@dataclass(frozen=True)
class SourcedBias:
    key: str
    bias: Bias
    source: str
    status: Status


@dataclass(frozen=True)
class Statistics:
    """`lacking` says why there is no closed form. A load that is not the reinforcement's has no bias of its own."""

    load: SourcedBias | None
    resistance: SourcedBias | None
    lacking: str | None
    shares_soil: bool

    def at(self, understanding: str) -> dict[str, Any]:
        """The arguments of the closed form at a level of understanding."""
        assert self.resistance
        cov = UNDERSTANDING[understanding]
        return {
            "load": self.load.bias if self.load else EXACT,
            "resistance": self.resistance.bias,
            "cov_load": cov,
            "cov_resistance": cov if self.shares_soil else 0.0,
            "rho_nominal": -1.0 if self.shares_soil else 0.0,
        }

    @property
    def sampled(self) -> list[SourcedBias]:
        """The biases that FORM and Monte Carlo take. One from the file alone would hide the other model's error."""
        both = [bias for bias in (self.load, self.resistance) if bias]
        return [bias for bias in both if not self.lacking or bias.status == "override"]


def statistics(wall: Wall, state: LimitState) -> Statistics:
    load, no_load = _bias(wall, "load") if state.reinforcement_load else (None, None)
    resistance, no_resistance = _bias(wall, state.name)
    missing = [(key, why) for key, why in (("load", no_load), (state.name, no_resistance)) if why]
    lacking = None
    if missing:
        what = " or for ".join(dict.fromkeys(why for _, why in missing))
        keys = " and ".join(f"reliability.bias.{key}" for key, _ in missing)
        lacking = f"no bias statistics are on file for {what}; give {keys}"
    return Statistics(load, resistance, lacking, shares_soil=state.name == "pullout" and wall.section.type == "mse")


def _bias(wall: Wall, key: str) -> tuple[SourcedBias | None, str | None]:
    given = wall.project.reliability.bias.get(key)
    if isinstance(given, BiasTable):
        found = bias_statistics(given.measured, given.predicted)
        bias = Bias(found.mean, found.cov, found.dependency if found.significant and found.dependency else 0.0)
        return SourcedBias(key, bias, f"{found.count} tests in {given.path.name}", "override"), None
    if given is not None:
        return SourcedBias(key, Bias(given.mean, given.cov, given.dependency), "project file", "override"), None
    if unlike := _unlike_the_data(wall, key):
        return None, unlike
    mean, cov, dependency, source = GEOGRID_BIAS[key]
    return SourcedBias(key, Bias(mean, cov, dependency), source, "on file"), None


def _unlike_the_data(wall: Wall, key: str) -> str | None:
    """Bias statistics belong to a model and a material. Names what this wall has that those on file do not cover."""
    products: list[Any] = [wall.project.products[layer.product] for layer in wall.layers]
    if key not in GEOGRID_BIAS:
        return "this limit state"
    if others := sorted({product.type for product in products} - {"geogrid"}):
        return f"{' or '.join(others).replace('-', ' ')} reinforcement"
    if key == "load" and wall.section.load_method != "stiffness":
        return "the loads of the Simplified Method"
    if key == "pullout" and any(p.pullout_factor is not None or p.scale_factor not in (None, 0.8) for p in products):
        return "pullout with a product's own F* or α"
    return None


def few_tests(count: int) -> str | None:
    if count >= ENOUGH_TESTS:
        return None
    return (
        f"{count} tests are few, so the mean and the COV are rough and no index allows for that "
        f"(the threshold of {ENOUGH_TESTS} is this program's choice, not a code's)"
    )


def table_warnings(project: Project) -> list[str]:
    tables = {key: table for key, table in project.reliability.bias.items() if isinstance(table, BiasTable)}
    return [f"reliability.bias.{key}: {text}" for key, t in tables.items() if (text := few_tests(len(t.measured)))]


def target(wall: Wall, name: str) -> Sourced | None:
    given = wall.project.reliability.targets.get(name)
    return TARGETS[wall.section.type].get(name) if given is None else Sourced(given, "project file", "override")
