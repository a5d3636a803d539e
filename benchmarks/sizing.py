"""Sizing a 20-layer wall over 5 products, global and compound stability included, counted in analyses of that wall."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import best_time, report

from mse_rel.analysis.results import Analysis
from mse_rel.design.sizing import size
from mse_rel.project import Project, load
from mse_rel.walls import slip_circle

WALL = """
format: 1
units: SI
design: {code: aashto-2020}
soils:
  fill: {unit_weight: 20, friction_angle: 36}
  site: {unit_weight: 19, friction_angle: 32, cohesion: 3}
products:
  G40: {type: geogrid, ultimate_strength: 40, reduction_factor: 2.6, stiffness: 280}
  G60: {type: geogrid, ultimate_strength: 60, reduction_factor: 2.6, stiffness: 420}
  G90: {type: geogrid, ultimate_strength: 90, reduction_factor: 2.6, stiffness: 620}
  G130: {type: geogrid, ultimate_strength: 130, reduction_factor: 2.6, stiffness: 900}
  G200: {type: geogrid, ultimate_strength: 200, reduction_factor: 2.6, stiffness: 1400}
sections:
  - name: Wall
    type: mse
    height: 12
    length: 10
    embedment: 0.8
    load_method: stiffness
    reinforced_soil: fill
    retained_soil: site
    foundation_soil: site
    surcharge: {live: 12}
    layers: [{depth: 0.3, spacing: 0.6, count: 20, product: G130}]
"""
CASES = {
    "Stiffness Method": {},
    "Simplified Method": {"sections.Wall.load_method": "simplified"},
    "to the code and the targets": {"sizing.meet": "both"},
    "two changes of product": {"sizing.product_changes": 2},
    "stability sets the length": {"sections.Wall.minimum_factor_of_safety": 1.6},
}


def afresh(work: Callable[[Project], object], project: Project) -> float:
    def run() -> None:
        slip_circle._search.cache_clear()  # Or a repeat would find its circles already searched.
        work(project)

    return best_time(run)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "wall.yaml")
        file.write_text(WALL, encoding="utf-8")
        wall = load(file)
    for name, changes in CASES.items():
        project = wall.replace(changes)
        assert size(project).project is not None
        analysis = afresh(lambda project: Analysis(project).sections, project)
        report(f"Sizing 20 layers over 5 products, in analyses: {name}", afresh(size, project) / analysis, at_most=30)


if __name__ == "__main__":
    main()
