"""FORM and Monte Carlo for all the layers of a wall, against pystra and OpenTURNS on the same margins."""

import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import openturns as ot
import psutil
import pystra
from measure import best_time, report

from mse_rel.analysis.mechanics import wall_of
from mse_rel.analysis.uncertainty import Margin, nominal_ratio, space_of
from mse_rel.mse.rupture import RUPTURE
from mse_rel.project import load
from mse_rel.reliability.first_order import form_batch
from mse_rel.reliability.marginals import Lognormal, Marginal, Normal
from mse_rel.reliability.sampling import CHUNK, monte_carlo_batch
from mse_rel.reliability.space import Margins, Space, Values

SAMPLES = 10**6
DEPTHS = 0.375 + 0.75 * np.arange(20)
STRIPS = np.ceil(1.5 + DEPTHS / 3.5)
VARIABLES = {
    "unit_weight": Normal(19, 1.5),
    "friction_angle": Normal(34, 2.5),
    "surcharge": Lognormal(12, 3.6),
    "yield_strength": Lognormal(450e3, 31.5e3),
    "area": Normal(120e-6, 9e-6),
}
WALL = """
format: 1
units: SI
design: {code: aashto-2014}
soils:
  fill: {unit_weight: {mean: 19, sd: 1.5}, friction_angle: {mean: 34, sd: 2.5}}
products:
  strip:
    type: steel-strip
    width: 50 mm
    corroded_area: {mean: 120 mm^2, sd: 9 mm^2}
    yield_strength: {mean: 450 MPa, cov: 0.07, distribution: lognormal}
sections:
  - name: A
    type: mse
    height: 15
    length: 10.5
    reinforced_soil: fill
    surcharge: {live: {mean: 12, cov: 0.3, distribution: lognormal}}
    facing: {type: panel, panel_width: 1.5}
    layers:
"""


def whole_wall() -> tuple[Margins, dict[str, Marginal]]:
    """The same wall as a project, through the limit state that a package uses."""
    layers = "".join(
        f"      - {{depth: {z}, strips: {n:.0f}, product: strip}}\n" for z, n in zip(DEPTHS, STRIPS, strict=True)
    )
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "wall.yaml")
        file.write_text(WALL + layers, encoding="utf-8")
        project = load(file)
    margin = Margin(wall_of(project, "A"), nominal_ratio(RUPTURE), len(DEPTHS))
    return margin, dict(space_of(project, project.uncertain).marginals)


def steel_rupture(x: Values) -> np.ndarray:
    """Strength less load, in kN/m, for 20 layers of steel strips by the Simplified Method."""
    gamma, phi, surcharge, strength, area = (x[name][:, None] for name in VARIABLES)
    K_r = np.tan(np.radians(45 - phi / 2)) ** 2 * np.interp(DEPTHS, [0, 6], [1.7, 1.2])
    return strength * area * STRIPS / 1.5 - K_r * (gamma * DEPTHS + surcharge) * 0.75


def pystra_form(g: Margins, variables: dict[str, Marginal], layer: int) -> float:
    model = pystra.StochasticModel()
    for name, marginal in variables.items():
        model.addVariable(getattr(pystra, type(marginal).__name__)(name, marginal.mean, marginal.sd))
    search = pystra.Form(stochastic_model=model, limit_state=pystra.LimitState(lambda **x: g(x)[:, layer]))
    search.run()
    return float(search.getBeta())


def openturns_inputs(variables: dict[str, Marginal]) -> ot.Distribution:
    families = {Normal: ot.Normal, Lognormal: lambda mean, sd: ot.LogNormalMuSigma(mean, sd).getDistribution()}
    return ot.JointDistribution(
        [families[type(marginal)](marginal.mean, marginal.sd) for marginal in variables.values()]
    )


def on_sample(g: Margins, variables: dict[str, Marginal]) -> Callable[[ot.Sample], np.ndarray]:
    return lambda sample: g(dict(zip(variables, np.asarray(sample).T, strict=True)))


def openturns_form(g: Margins, variables: dict[str, Marginal], layer: int) -> float:
    inputs, margins = openturns_inputs(variables), on_sample(g, variables)
    function = ot.PythonFunction(len(variables), 1, func_sample=lambda sample: margins(sample)[:, [layer]])
    # The default step is absolute, which suits no set of inputs of such different sizes.
    function.setGradient(
        ot.NonCenteredFiniteDifferenceGradient(inputs.getStandardDeviation() * 1e-6, function.getEvaluation())
    )
    event = ot.ThresholdEvent(ot.CompositeRandomVector(function, ot.RandomVector(inputs)), ot.Less(), 0)
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(inputs.getMean())
    search = ot.FORM(solver, event)
    search.run()
    return float(search.getResult().getGeneralisedReliabilityIndex())


def openturns_monte_carlo(g: Margins, variables: dict[str, Marginal], layers: int) -> np.ndarray:
    """All layers from shared samples, which is far quicker than one simulation for each."""
    inputs = openturns_inputs(variables)
    function = ot.PythonFunction(len(variables), layers, func_sample=on_sample(g, variables))
    sizes = [min(CHUNK, SAMPLES - start) for start in range(0, SAMPLES, CHUNK)]
    return sum((np.asarray(function(inputs.getSample(size))) < 0).sum(axis=0) for size in sizes) / SAMPLES


def draw_normals(dimension: int) -> None:
    generator = np.random.default_rng(1)
    for start in range(0, SAMPLES, CHUNK):
        generator.standard_normal((min(CHUNK, SAMPLES - start), dimension))


def compare(g: Margins, variables: dict[str, Marginal]) -> None:
    """Print the ratios for the margins g of independent normal and lognormal variables."""

    def our_form() -> list[float | None]:
        return [result.beta for result in form_batch(g, Space(variables))]

    def each_layer(method: Callable[..., float]) -> list[float]:
        return [method(g, variables, layer) for layer in range(len(betas))]

    betas = np.array(our_form(), dtype=float)
    form_time = best_time(our_form, repeats=20)
    report(f"FORM, {len(betas)} layers: milliseconds", 1000 * form_time)
    for name, method, goal in (("pystra", pystra_form, 20), ("OpenTURNS", openturns_form, 3)):
        report(f"FORM: largest difference in beta from {name}", np.abs(betas - each_layer(method)).max(), at_most=0.01)
        report(f"FORM: times as fast as {name}", best_time(partial(each_layer, method)) / form_time, at_least=goal)

    space = Space(variables)
    sampling_time = best_time(lambda: monte_carlo_batch(g, space, SAMPLES, 1))
    theirs = best_time(lambda: openturns_monte_carlo(g, variables, len(betas)))
    report("Monte Carlo, 10^6 samples: seconds", sampling_time)
    report("Monte Carlo: times as fast as OpenTURNS", theirs / sampling_time, at_least=1)
    report(
        "Monte Carlo: time over drawing the normals alone",
        sampling_time / best_time(lambda: draw_normals(space.dimension)),
    )

    tracemalloc.start()
    monte_carlo_batch(g, space, 10**7, 1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    report("Monte Carlo, 10^7 samples: peak MB allocated", peak / 1e6)
    resident = psutil.Process().memory_info().rss
    report("Monte Carlo, 10^7 samples: MB with the whole process counted", (resident + peak) / 1e6, at_most=500)


if __name__ == "__main__":
    print("A margin in three lines of NumPy, where the methods' own cost shows")
    compare(steel_rupture, VARIABLES)
    print("The rupture limit state of a project")
    compare(*whole_wall())
