import math
import pickle
import subprocess
import sys

import pydantic
import pytest

from mse_rel.project import Input, load

LAYERS = "      - {depth: 0.5, spacing: 1, count: 6, product: Grid}\n"


def test_the_nail_example_is_read_into_si(nails):
    section = nails.section("published runs")
    assert nails.products["Bar 25"].modulus == 200e6
    assert section.allowable_displacement[0] == pytest.approx(0.03)
    assert [(stratum.soil, stratum.depth) for stratum in section.strata] == [("site", 0)]
    run = section.experiments.runs.rows[1]
    assert (run.line, run.label, run.factor_of_safety) == (3, "a", 1.61)
    assert run.displacement == pytest.approx(0.0264)
    assert run.factors["soils.site.cohesion"] == 5.99


def test_the_same_wall_in_us_units(files, wall):
    us = files.load(
        *("SI", "US", "unit_weight: 20", "unit_weight: 127.3176", "height: 6 ", "height: 19.68504 "),
        *("length: 4.2", "length: 13.77953", "depth: 0.5, spacing: 1", "depth: 1.64042, spacing: 1 m"),
        *("strength: 60", "strength: 4111.306", "stiffness: 250", "stiffness: 17130.44"),
    )
    values = [{path: given.value for path, given in project.inputs.items()} for project in (us, wall)]
    assert values[0] == pytest.approx(values[1], rel=1e-6)


def test_text_stays_as_typed_and_numbers_are_decimal(files):
    project = files.load(
        *("height: 6", "height: 010", "length: 4.2", "length: 42e-1"),
        more="project: {number: 1.10, revision: no, date: 2026-03-04, title: 12:30, paper: a4}\n",
    )
    details = project.project
    assert (details.number, details.revision, details.date, details.title) == ("1.10", "no", "2026-03-04", "12:30")
    assert (project.sections[0].height, project.sections[0].length, details.paper) == (10, 4.2, "A4")


def test_case_and_stray_spaces(files, wall):
    untidy = files.load(
        *("reinforced_soil: fill", "Reinforced Soil :\t' FILL '", "aashto-2020", "AASHTO 2020", "SI", "si"),
        *("product: Grid", "Product: grid", "friction_angle: 34", "friction-angle:\xa034°", "sections", "Sections"),
    )
    assert untidy == wall


def test_names_that_differ_only_in_case_must_be_exact(files):
    swaps = ("  Strip:", "  GRID: {type: geogrid, ultimate_strength: 9, reduction_factor: 3}\n  Strip:")
    assert files.load(*swaps).sections[0].layers[0].product == "Grid"
    assert "no product named 'grid'" in str(files.refusal(*swaps, "product: Grid", "product: grid"))


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(files, encoding, newline):
    text = files.wall.replace("20,", "20 kN/m³,") + "project: {title: Montréal}\n"
    project = load(files.write("other.yaml", text.replace("\n", newline).encode(encoding)))
    assert (project.project.title, project.soils["fill"].unit_weight, project.text) == ("Montréal", 20, text)
    assert bool(project.warnings) == (encoding == "cp1252")


def test_schedule_runs_from_the_top_down(files):
    layers = (
        "      - {elevation: 2, spacing: 1, count: 2, product: Grid, length: 5}\n      - {depth: 1, product: Grid}\n"
    )
    schedule = files.load(LAYERS, layers).sections[0].schedule()
    assert [(layer.depth, layer.length) for layer in schedule] == [(1, 4.2), (4, 5), (5, 5)]


def test_like_supplies_whole_keys_and_null_drops_one(files):
    project = files.load(
        "    length",
        "    surcharge: {dead: {mean: 10, sd: 2}, live: 12}\n    batter: 1H:8V\n    length",
        more="  - {name: B.1, like: a, height: 7, batter: null}\n  - {name: C, like: B.1, surcharge: {dead: 3}}\n",
    )
    first, second, third = project.sections
    assert first.batter == pytest.approx(7.125, abs=1e-3)
    assert (second.batter, second.surcharge.live, third.height, third.surcharge.live) == (0, 12, 7, 0)
    assert list(project.uncertain) == ["sections.A.surcharge.dead", "sections.B.1.surcharge.dead"]
    assert project.locate("sections.1.length")[1] == 17


def test_inherited_experiments_vary_their_own_section(nails):
    factors = ["soils.site.cohesion", "sections.0.surcharge.dead"]
    project = nails.replace(
        {
            "sections.0.surcharge.dead": {"mean": 10, "sd": 1},
            "sections.0.experiments": {"factors": factors, "runs": "Finite element", "terms": {"displacement": "ba"}},
            "sections.1": {"name": "B", "like": "Published runs"},
        }
    )
    experiments = project.section("B").experiments
    assert experiments.factors[1] == "sections.B.surcharge.dead"
    assert (experiments.runs, experiments.terms) == ("finite-element", {"displacement": ("AB",)})


def test_uncertain_inputs(steel, wall):
    angle = steel.uncertain["soils.backfill.friction_angle"]
    assert (angle.mean, angle.sd, angle.distribution, angle.low, angle.high) == (34, 2.5, "normal", 0, 89.9)
    weight = {"mean": 20, "cov": "5%", "nominal": 19, "distribution": "Lognormal"}
    project = wall.replace({"soils.fill.unit_weight": weight, "soils.fill.cohesion": {"mean": 1, "cov": 0}})
    assert project.soils["fill"].unit_weight == 19
    (spread,) = project.uncertain.values()
    assert (spread.mean, spread.sd, spread.high) == (20, 1, math.inf) and 0 < spread.low < 1e-6


def test_reduction_factor_in_parts_or_uncertain(wall):
    path = "products.Grid.reduction_factor"
    assert wall.replace({path: {"installation": 1.1, "creep": 2, "durability": 1.2}}).inputs[f"{path}.creep"].value == 2
    assert wall.replace({path: {"mean": 3, "sd": 0.2, "distribution": "gumbel"}}).uncertain[path].sd == 0.2


def test_inputs_tell_defaults_from_given_values(wall):
    assert wall.inputs["sections.A.height"] == Input(6, "length", True, 0.3, 150)
    assert not wall.inputs["sections.A.surcharge.live"].given
    assert "sections.A.embedment" not in wall.inputs


@pytest.mark.parametrize(
    ("water", "levels"), [({"behind": 2}, (2, 0)), ({"behind": -1}, (-1, -1)), ({"front": 1.5}, (1.5, 1.5))]
)
def test_missing_water_level_is_filled_in(wall, water, levels):
    filled = wall.replace({"sections.A.water": water}).sections[0].water
    assert (filled.behind, filled.front) == levels


def test_site_class_b_needs_no_site_factors(wall):
    project = wall.replace({"sections.A.seismic": {"pga": "0.4 g", "s1": 0.3, "site_class": "b"}})
    assert (project.sections[0].seismic.f_pga, project.sections[0].seismic.f_v) == (1, 1)
    assert not project.inputs["sections.A.seismic.f_v"].given


def test_factors_under_a_code_are_set_apart(wall):
    design = wall.replace({"design.factors": {"pullout": 0.7, "ASD": {"pullout": 2}}}).design
    assert (design.factors, design.code_factors) == ({"pullout": 0.7}, {"asd": {"pullout": 2}})


def test_a_mat_defaults_to_one_a_panel(wall):
    mat = {"type": "bar-mat", "wires": 4, "yield_strength": "65 ksi", "zinc": "3.4 mil", "wire_spacing": "6 in"}
    mat |= {"wire_diameter": "9 mm", "transverse_diameter": "9 mm", "transverse_spacing": "12 in"}
    project = wall.replace({"products.Grid": mat, "sections.A.facing": {"type": "panel", "panel_width": 1.5}})
    assert project.sections[0].schedule()[0].strips == 1


@pytest.mark.parametrize(
    ("units", "station", "metres"),
    [("US", "12+50", 381), ("SI", "Sta. 1+250.5", 1250.5), ("SI", "100 ft", 30.48), ("SI", "north end", None)],
)
def test_chainage(files, units, station, metres):
    swaps = ("SI", units, "weight: 20", "weight: 20 kN/m3", "    type: mse", f"    type: mse\n    station: {station}")
    section = files.load(*swaps).sections[0]
    assert (section.station, section.chainage) == (station, pytest.approx(metres))


def test_lightweight_fill_needs_its_unit(wall):
    assert wall.replace({"soils.fill.unit_weight": "19 pcf"}).soils["fill"].unit_weight == pytest.approx(2.9847, 1e-4)


def test_base_is_where_named_files_are_found(files, nails):
    copy = load(files.write("copy.yaml", nails.text), base=nails.folder)
    assert (copy, copy.digest) == (nails, nails.digest)


def test_projects_are_frozen_and_pickle(nails):
    with pytest.raises(pydantic.ValidationError):
        nails.sections[0].height = 1
    copy = pickle.loads(pickle.dumps(nails))
    assert (copy, copy.digest) == (nails, nails.digest)
    assert copy.replace({"sections.0.height": 11}).sections[0].height == 11


def test_the_examples_load_without_the_slow_libraries(files):
    code = (
        "import pathlib, sys; from mse_rel.project import load;"
        "assert [load(path) for path in pathlib.Path(sys.argv[1]).glob('*.yaml')];"
        "assert not {'pint', 'openpyxl'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", code, files.examples], check=True)


def test_text_cut_short_by_a_comment_is_warned_of(files, wall):
    (warning,) = files.load("name: A", "name: Wall #3").warnings
    assert "line 12: '#3' was read as a comment" in warning and not wall.warnings
