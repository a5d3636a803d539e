import itertools
import math

import pytest
from sized_walls import (
    changes,
    exhaustive,
    geogrid_rates,
    laid_out,
    loaded,
    meets_code,
    meets_targets,
    random_wall,
    steps,
)

from mse_rel.analysis.results import Analysis
from mse_rel.design import layouts
from mse_rel.design.sizing import size
from mse_rel.project import ProjectError, load

STEEL = """
format: 1
units: SI
design: {code: aashto-2014}
soils: {fill: {unit_weight: 20, friction_angle: {mean: 34, cov: 0.08}}}
products:
  thin: {type: steel-strip, width: 50 mm, corroded_area: 30 mm^2, yield_strength: 450 MPa, unit_cost: 2}
  wide: {type: steel-strip, width: 80 mm, corroded_area: 90 mm^2, yield_strength: 450 MPa, unit_cost: 3.7}
  grid: {type: geogrid, ultimate_strength: 500, reduction_factor: 2, unit_cost: 0.001}
sections:
  - name: A
    type: mse
    height: 2.4
    length: 3
    reinforced_soil: fill
    facing: {type: panel, panel_width: 1.5}
    layers: [{depth: 0.6, product: thin, strips: 2}, {depth: 1.8, product: thin, strips: 2}]
sizing: {maximum_length: 4}
"""
NAILS = """
format: 1
units: SI
design: {code: fhwa-gec7}
soils:
  site: {unit_weight: 19, friction_angle: {mean: 32, cov: 0.1}, cohesion: 12, bond_strength: 70}
products:
  thin: {type: nail, bar_diameter: 8 mm, hole_diameter: 100 mm, yield_strength: 415 MPa, unit_cost: 5}
  middle: {type: nail, bar_diameter: 20 mm, hole_diameter: 100 mm, yield_strength: 415 MPa, unit_cost: 10}
  wide: {type: nail, bar_diameter: 22 mm, hole_diameter: 180 mm, yield_strength: 415 MPa, unit_cost: 11}
sections:
  - name: A
    type: nail
    height: 4.5
    length: 5
    soil: site
    surcharge: {dead: 20}
    inclination: 15
    horizontal_spacing: 1.5
    layers: [{depth: 0.75, product: thin}, {depth: 2.25, product: thin}, {depth: 3.75, product: thin}]
    by_others: [stage]
"""


def layout_of(project):
    section = project.sections[0]
    return section.length, [layer.product for layer in section.schedule()]


def small_case(seed, **more):
    method = "simplified" if seed % 3 == 2 else "stiffness"
    limit = {"product_changes": 1} if seed % 4 == 0 else {}
    return random_wall(seed, method=method, priced=seed % 2 == 1, **limit, **more)


@pytest.mark.parametrize("seed", [1, 5, 8, 12, 13, *(pytest.param(n, marks=pytest.mark.slow) for n in range(20, 50))])
def test_sizing_equals_an_exhaustive_search(tmp_path, seed):
    project = loaded(tmp_path, small_case(seed, maximum_length=4))
    (found,) = size(project).sections
    least = exhaustive(project, geogrid_rates(project), steps(2.4, 4))
    assert (found.after if found.wall else math.inf) == pytest.approx(least)


@pytest.mark.parametrize("seed", [11, *(pytest.param(n, marks=pytest.mark.slow) for n in (3, 6, 7, 10, 14, 15, 18))])
def test_sizing_equals_an_exhaustive_search_with_stability(tmp_path, seed):
    project = loaded(tmp_path, small_case(seed, ground=True, maximum_length=4.5))
    (found,) = size(project).sections
    assert found.after == pytest.approx(exhaustive(project, geogrid_rates(project), steps(2.4, 4.5)))
    assert found.is_least


@pytest.mark.parametrize("seed", [0, 4, 9, 16])
def test_the_method_for_large_walls_finds_what_listing_every_layout_does(tmp_path, monkeypatch, seed):
    project = loaded(tmp_path, small_case(seed, layers=7))
    (listed,) = size(project).sections
    monkeypatch.setattr(layouts, "MOST_LISTED", 7)
    assert listed.is_least
    assert size(project).sections[0].after == pytest.approx(listed.after)


def test_a_longer_wall_is_chosen_where_its_cheaper_product_saves_more(tmp_path):
    wall = random_wall(2, layers=3, method="simplified", product_changes=0)
    grid = {"type": "geogrid", "ultimate_strength": 150, "reduction_factor": 2}
    wall["products"] = {
        "G0": grid | {"pullout_factor": 0.7, "unit_cost": 10},
        "smooth": grid | {"pullout_factor": 0.08, "unit_cost": 2},
    }
    project = loaded(tmp_path, wall)
    length, layout = layout_of(sized := size(project).project)
    assert meets_code(laid_out(project, 2.5, ["G0"] * 3))
    assert (length > 3, layout) == (True, ["smooth"] * 3)
    assert meets_code(sized)


@pytest.mark.parametrize("seed", [0, 1, 2, 3, *(pytest.param(n, marks=pytest.mark.slow) for n in range(4, 30))])
def test_a_sized_file_passes_and_nothing_next_to_it_does(tmp_path, command, seed):
    wall = small_case(seed, layers=5 if seed == 3 else 12, products=5, ground=seed % 4 == 3)
    project = loaded(tmp_path, wall)
    status, out, _ = command("size", project.path, "-o", tmp_path / "sized.yaml")
    if status == 1:
        assert seed > 3
        assert "prevented by" in out
        return
    assert command("check", tmp_path / "sized.yaml")[0] == 0
    length, layout = layout_of(load(tmp_path / "sized.yaml"))
    assert round(length * 10, 9) % 1 == 0
    assert not meets_code(laid_out(project, length - 0.1, layout))
    rates, most = geogrid_rates(project), wall["sizing"].get("product_changes", math.inf)
    assert changes(layout) <= most
    for place, product in itertools.product(range(len(layout)), rates):
        lighter = [*layout[:place], product, *layout[place + 1 :]]
        if rates[product] < rates[layout[place]] and changes(lighter) <= most:
            assert not meets_code(laid_out(project, length, lighter))


def test_strips_are_counted_and_priced_by_the_strip(tmp_path):
    project = loaded(tmp_path, STEEL)
    (found,) = size(project).sections
    rates = {(name, n): price * n / 1.5 for name, price in (("thin", 2), ("wide", 3.7)) for n in range(2, 8)}
    assert found.after == pytest.approx(exhaustive(project, rates, steps(2.4, 4)))
    assert found.before == pytest.approx(2 * 2 * 3 * 2 / 1.5)


@pytest.mark.parametrize("level", ["none", "low"])
def test_sizing_to_the_targets_equals_an_exhaustive_search(tmp_path, level):
    wall = random_wall(4, layers=3, meet="both", maximum_length=3) | {"reliability": {"understanding": level}}
    project = loaded(tmp_path, wall)
    least = exhaustive(project, geogrid_rates(project), steps(2.4, 3), lambda p: meets_code(p) and meets_targets(p))
    assert size(project).sections[0].after == pytest.approx(least)


def test_the_targets_alone_may_need_less_than_the_code_but_keep_its_rules(tmp_path):
    wall = random_wall(4, layers=6, products=6, meet="beta")
    wall["reliability"] = {"targets": {"rupture": 0.1, "pullout": 0.1, "soil_failure": 0}}
    wall["design"]["factors"] = {"rupture": 0.3}
    sized = size(loaded(tmp_path, wall)).project
    assert meets_targets(sized)
    assert {row.limit_state for row in Analysis(sized).checks if not row.passed} <= {"rupture", "soil_failure"}
    assert not meets_code(sized)


@pytest.mark.parametrize("method", ["taylor", "form", "monte-carlo"])
def test_sizing_to_an_index_from_uncertain_inputs(tmp_path, method):
    settings = {"reliability": {"methods": [method], "samples": 4000}, "sizing.meet": "beta"}
    project = loaded(tmp_path, STEEL).replace(settings)
    sized = size(project).project
    length, layout = sized.sections[0].length, [(x.product, x.strips) for x in sized.sections[0].schedule()]
    assert meets_targets(sized)
    for place, (product, strips) in enumerate(layout):
        fewer = [*layout[:place], (product, strips - 1), *layout[place + 1 :]]
        assert strips == 2 or not meets_targets(laid_out(project, length, fewer))
    assert length == 2.5 or not meets_targets(laid_out(project, length - 0.1, layout))


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({}, "rupture in A has a target but no reliability index: no bias statistics"),
        ({"reliability.methods": ["form"], "soils.fill.friction_angle": {"mean": 34, "cov": 0}}, "is uncertain"),
        ({"reliability": {"methods": ["monte-carlo"], "samples": 20}}, "so few samples"),
        ({"reliability": {"methods": ["taylor"], "targets": {"bearing": 3}}}, "bearing in A .* it is not checked"),
    ],
)
def test_a_target_with_no_index_is_refused(tmp_path, changed, message):
    with pytest.raises(ProjectError, match=message):
        size(loaded(tmp_path, STEEL).replace({"sizing.meet": "both", **changed}))


def test_a_product_is_not_chosen_because_its_connection_cannot_be_checked(tmp_path):
    wall = random_wall(0)
    wall["sections"][0]["facing"] = {"type": "block", "thickness": "300 mm", "unit_weight": 20}
    wall["products"]["G2"]["connection"] = {"intercept": 30, "friction_angle": 20}
    wall["sections"][0]["layers"] = [layer | {"product": "G2"} for layer in wall["sections"][0]["layers"]]
    sized = size(loaded(tmp_path, wall))
    assert set(layout_of(sized.project)[1]) == {"G2"}
    assert "G0 is left out: connection could not be checked with it" in sized.sections[0].notes


def test_a_layer_s_own_connection_strength_does_not_mask_another_product_s(tmp_path):
    wall = random_wall(0)
    section = wall["sections"][0]
    section["facing"] = {"type": "block", "thickness": "300 mm", "unit_weight": 20}
    section["layers"] = [layer | {"product": "G2", "connection_strength": 50} for layer in section["layers"]]
    assert "G0" in layout_of(size(loaded(tmp_path, wall)).project)[1]
    wall["products"]["G0"]["connection"] = {"intercept": 0.1, "friction_angle": 1}
    assert "G0" not in layout_of(size(loaded(tmp_path, wall)).project)[1]


def test_costs_are_not_compared_with_strengths(tmp_path):
    wall = random_wall(0)
    expected = layout_of(size(loaded(tmp_path, wall)).project)
    wall["products"]["G2"]["unit_cost"] = 0.001
    sized = size(loaded(tmp_path, wall))
    assert layout_of(sized.project) == expected
    assert "G0, G1 has no unit_cost" in sized.sections[0].notes[0]


def test_nails_take_the_cheapest_bar_and_length(tmp_path):
    project = loaded(tmp_path, NAILS)
    sized = size(project)
    length, layout = layout_of(sized.project)
    assert layout == ["wide"] * 3
    assert meets_code(sized.project)
    assert not meets_code(laid_out(project, length - 0.1, layout))
    assert not meets_code(laid_out(project, math.floor(length * 11) / 10, ["middle"] * 3))
    assert sized.sections[0].after == pytest.approx(3 * length * 11 / 1.5)


@pytest.mark.slow
def test_sizing_nails_equals_an_exhaustive_search(tmp_path):
    project = loaded(tmp_path, NAILS)
    rates = {name: product.unit_cost / 1.5 for name, product in project.products.items()}
    least = exhaustive(project, rates, steps(0.5, 8), layouts=[(name,) * 3 for name in rates])
    assert size(project).sections[0].after == pytest.approx(least)


@pytest.mark.slow
def test_nails_are_sized_to_an_index(tmp_path):
    settings = {"reliability": {"methods": ["form"], "targets": {"global": 2.5}}, "sizing.meet": "both"}
    project = loaded(tmp_path, NAILS).replace(settings)
    length, layout = layout_of(sized := size(project).project)
    assert meets_code(sized)
    assert meets_targets(sized)
    assert not meets_targets(laid_out(project, length - 0.1, layout))
