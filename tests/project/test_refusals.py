import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mse_rel.project import Project, ProjectError, limits, load
from mse_rel.project.schema import all_keys


@pytest.mark.parametrize(
    ("old", "new", "line", "path", "words"),
    [
        ("height:", "heigth:", 14, "sections.A.heigth", "Did you mean 'height'?"),
        ("    length: 4.2", "    length: 4.2\n    length: 5", 16, "sections.0.length", "first given on line 15"),
        ("    length: 4.2", "    length: 4.2\n    Length: 5", 16, "sections.A.Length", "repeats 'length'"),
        ("height: 6", "height: 6 kPa", 14, "sections.A.height", "where a length is needed"),
        ("height: 6", "height: .nan", 14, "sections.A.height", "not a finite number"),
        ("height: 6", "height: true", 14, "sections.A.height", "not a number"),
        ("height: 6", "height: 6300", 14, "sections.A.height", "Did you mean 6300 mm?"),
        ("    height: 6  # surveyed\n", "", 12, "sections.A.height", "missing"),
        ("length: 4.2", "length:", 15, "sections.A.length", "blank"),
        ("count: 6", "count: 7", 18, "sections.A.layers.0.count", "below the base"),
        ("count: 6", "count: 2.5", 18, "sections.A.layers.0.count", "not a whole number"),
        ("depth: 0.5", "depth: 0,5", 18, "sections.A.layers.0", "decimal point"),
        ("product: Grid", "product: Gird", 18, "sections.A.layers.0.product", "Did you mean 'Grid'?"),
        ("soil: fill", "soil: filll", 16, "sections.A.reinforced_soil", "Did you mean 'fill'?"),
        ("weight: 20", "weight: 125", 7, "soils.fill.unit_weight", "Did you mean 125 pcf?"),
        ("weight: 20", "weight:20", 7, "soils.fill.unit_weight:20", "space after the colon"),
        ("width: 50 mm", "width: 50", 10, "products.Strip.width", "needs its unit"),
        ("type: geogrid", "type: geogird", 9, "products.Grid.type", "Did you mean 'geogrid'?"),
        ("units: SI", "units: metric", 3, "units", "SI, US"),
        ("type: mse", "like: Z", 13, "sections.A.like", "no earlier section"),
        ("type: mse", "type: mse\n    by_others: [globl]", 14, "sections.A.by_others.0", "Did you mean 'global'?"),
        ("design:", "notebooks: [mine.ipynb]\ndesign:", 4, "notebooks.0", "no file 'mine.ipynb'"),
        ("34}", "34", 7, "", "Close the bracket"),
        ("  code", "\tcode", 5, "", "tab"),
        ("height: 6", "height: !!python/object:os.system x", 14, "", "tags are not read"),
        ("soils:", "---\nsoils:", 7, "", "second document"),
    ],
)
def test_one_fault_is_told_once_with_its_place(files, old, new, line, path, words):
    error = files.refusal(old, new)
    (fault,) = error.faults
    assert (fault.line, fault.path) == (line, path)
    assert str(error).startswith(f"{files.folder / 'wall.yaml'}:{line}: {path}") and words in str(error)


def test_si_unit_weight_in_a_us_file(files):
    assert "Did you mean 20 kN/m³?" in str(files.refusal("SI", "US"))


def test_all_faults_come_at_once_in_order(files):
    error = files.refusal(
        *("weight: 20", "weight: 125", "length: 4.2", "lenght: 4.2", "count: 6, product: Grid", "count: 7, product: X"),
        more="  - {name: B, like: A}\n",
    )
    assert [fault.line for fault in error.faults] == [7, 15, 18, 18]
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


def test_a_newer_format_is_the_only_fault(files):
    (fault,) = files.refusal("format: 1", "format: 2", "height", "tallness").faults
    assert "newer" in fault.problem


def test_unreadable_files(files):
    files.write("wall.yaml", files.wall)
    for path, words in [
        (files.folder / "wal.yaml", "Did you mean 'wall.yaml'?"),
        (files.folder, "folder"),
        (files.write("empty.yaml", "# nothing\n"), "empty"),
        (files.write("binary.yaml", b"PK\x03\x04\x14\x00\x06\x01\x02\x03"), "not a text file"),
        (files.write("russian.yaml", "format: 1\nproject: {title: Стена}".encode("cp1251")), "2: .*code page"),
    ]:
        with pytest.raises(ProjectError, match=words):
            load(path)


A, LAYER = "sections.A.", "sections.A.layers.0."
PANEL = {A + "facing": {"type": "panel", "panel_width": 1.5}, LAYER + "product": "Strip"}
NAIL = {"type": "nail", "bar_diameter": "25 mm", "hole_diameter": "100 mm", "yield_strength": "420 MPa"}
HAZARD = {"pga": 0.3, "s1": 0.2, "site_class": "B"}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({A + "layers.1": {"depth": 1, "product": "Strip", "coverage": 0.1}}, "one kind"),
        ({"products.Grid": NAIL}, "is a nail"),
        ({**PANEL, LAYER + "strips": 2, A + "load_method": "stiffness"}, "for geosynthetics"),
        ({A + "load_method": "stiffness", "products.Grid.stiffness": None}, "needs the stiffness"),
        ({A + "load_method": "coherent-gravity"}, "for steel"),
        ({"soils.fill.friction_angle": 0, "soils.fill.cohesion": 50}, "no friction"),
        ({LAYER + "product": "Strip", LAYER + "strips": 2}, "panel_width"),
        ({LAYER + "strips": 2}, "per width"),
        (PANEL, "how many strips"),
        ({**PANEL, LAYER + "strips": 31}, "wider than the panel"),
        ({LAYER + "coverage": 60}, "Did you mean 60 %"),
        ({LAYER + "elevation": 1}, "'depth' is given too"),
        ({LAYER + "spacing": None}, "needs a spacing"),
        ({LAYER + "tributary": 7}, "more than the height"),
        ({A + "layers.1": {"elevation": 7, "product": "Grid"}}, "above the top"),
        ({A + "layers.1": {"elevation": 0.5, "product": "Grid"}}, "already puts a layer at a depth of 5.5 m"),
        ({A + "length": None}, "no length"),
        ({"products.Grid.connection": {"intercept": 10, "friction_angle": 20}}, "weight of the facing"),
        ({"products.Strip.corroded_area": "100 mm2"}, "'zinc' is given too"),
        ({"products.Strip.thickness": None}, "strip's thickness"),
        ({A + "facing": {"type": "block", "modulus": "7 GPa"}}, "effective_height"),
        ({A + "facing": {"type": "wrapped", "stiffness_factor": 0.5}}, "flexible"),
        ({A + "embedment": 6}, "embedment"),
        ({A + "backslope": {"angle": "1H:1V", "rise": 2}}, "cannot stand"),
        ({A + "code": "fhwa-gec7"}, "does not cover MSE"),
        ({"design.compare": ["fhwa-gec7"]}, "covers none"),
        ({A + "experiments": {"bond": "full"}}, "unknown key"),
        ({A + "water": {"behind": 1, "front": 2}}, "above the water behind"),
        ({A + "water": {"behind": 7}}, "above the top"),
        ({A + "water": {"front": {"mean": 1, "sd": 0.2}}}, "cannot follow"),
        ({A + "seismic": {**HAZARD, "kh": 0.2}}, "together with"),
        ({A + "seismic": {**HAZARD, "site_class": "D"}}, "lacks f_pga, f_v"),
        ({A + "seismic": {**HAZARD, "site_class": "F"}}, "study of the site"),
        ({A + "seismic": HAZARD, A + "height": "101 ft"}, "over 100 ft"),
        ({A + "strip_loads": [{"width": 1, "offset": 1, "eccentricity": 0.5}]}, "outside the footing"),
        ({"sections.1": {"name": "a", "like": "A"}}, "earlier section is named"),
        ({"design.factors.pullout": 2}, "resistance factor"),
        ({"design.factors.asd.pullout": 0.9}, "factor of safety"),
        ({"design.factors.pulout": 0.9}, "Did you mean 'pullout'"),
        ({"soils.fill.cohesion": {"mean": 5}}, "not defined by mean"),
        ({"soils.fill.cohesion": {"mean": 5, "cov": 12}}, "Did you mean 12 %"),
        ({"soils.fill.cohesion": {"mean": 0, "sd": 1, "distribution": "lognormal"}}, "above zero"),
        ({"soils.fill.cohesion": {"likely": 5, "min": 6, "max": 9}}, "not between"),
        ({"reliability.correlations": [{"between": ["soils.fill.cohesion", A + "height"], "rho": 0}]}, "not uncertain"),
        ({"reliability.samples": 10**10}, "1,000,000,000"),
        ({"project.title": "bell\a"}, "control character"),
    ],
)
def test_inputs_that_cannot_be_honoured(wall, changes, words):
    with pytest.raises(ProjectError) as caught:
        wall.replace(changes)
    assert words in str(caught.value)


def test_a_steep_slope_stands_with_cohesion_and_a_crest(wall):
    changes = {A + "backslope": {"angle": 45, "rise": 2}, "soils.fill.cohesion": 10}
    assert wall.replace(changes).sections[0].backslope.angle == 45


ROCK = {"soils.rock": {"unit_weight": 24, "friction_angle": 45}}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"design.code": "aashto-2020"}, "does not cover nail"),
        ({"sections.0.layers.0.coverage": 0.5}, "does not apply to nails"),
        ({"products.Bar 25.hole_diameter": "20 mm"}, "smaller than the bar"),
        ({**ROCK, "sections.0.soil": [{"soil": "site", "depth": 0}, {"soil": "rock", "depth": 11}]}, "reach rock"),
        ({"sections.0.soil": [{"soil": "site", "depth": 3}]}, "does not start at the top"),
        ({"sections.0.experiments.terms.displacement": ["AD"]}, "not a term"),
        ({"sections.0.experiments.mesh_size": 0.001}, "outside the range"),
    ],
)
def test_nail_inputs_that_cannot_be_honoured(nails, changes, words):
    with pytest.raises(ProjectError, match=words):
        nails.replace(changes)


def test_soil_below_the_nails_needs_no_bond(nails):
    strata = [{"soil": "site", "depth": 0}, {"soil": "rock", "depth": 11.1}]  # The lowest tip: 9 + 6 sin 20° = 11.05 m.
    assert nails.replace({**ROCK, "sections.0.soil": strata}).sections[0].strata[1].soil == "rock"


DOUBLING = "".join(f"k{i + 1}: &k{i + 1} [*k{i}, *k{i}]\n" for i in range(40))


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("#" * limits.FILE_BYTES, "bytes"),
        ("x: " + "[" * 100, "nested"),
        ("k0: &k0 1\n" + DOUBLING, "aliases"),
        ("k0: &k0 [*k0]\n", "no anchor"),
        ("  - x\n" * limits.ENTRIES, "sections: the entries here are over the limit of 1,000"),
        ("      - {depth: 0.01, spacing: 0.02, count: 499, product: Grid}\n", "over the limit of 500"),
    ],
    ids=["size", "nesting", "aliases", "cycle", "sections", "layers"],
)
def test_limits(files, more, words):
    assert words in str(files.refusal(more=more))


def project_or_refusal(work):
    try:
        assert isinstance(work(), Project)
    except ProjectError as error:
        assert error.faults and all(fault.problem and fault.remedy for fault in error.faults)
        assert len(str(error).splitlines()) == len(error.faults)


@given(st.binary(max_size=60) | st.text(max_size=60))
def test_any_file_gives_a_project_or_a_refusal(scratch, content):
    project_or_refusal(lambda: load(scratch.write("any.yaml", content)))


SYMBOLS = st.lists(st.sampled_from([*"{}[]:,-#&*!|>'\"%?\\~\n 0a", "<<", "\\U", "---"]), max_size=4).map("".join)


@settings(max_examples=150)
@given(st.data())
def test_any_damage_gives_a_project_or_a_refusal(scratch, data):
    start = data.draw(st.sampled_from(range(len(scratch.wall))))
    text = scratch.wall[:start] + data.draw(SYMBOLS) + scratch.wall[start + data.draw(st.integers(0, 12)) :]
    project_or_refusal(lambda: scratch.load(text=text))


WORDS = st.sampled_from(sorted(all_keys()))
VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers(-1, 9) | st.text(max_size=5) | WORDS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(WORDS, inner, max_size=3),
    max_leaves=4,
)


@settings(max_examples=200)
@given(st.data())
def test_any_value_anywhere_gives_a_project_or_a_refusal(wall, nails, steel, data):
    project = data.draw(st.sampled_from([wall, nails, steel]))
    words = data.draw(st.sampled_from([*project.inputs, "sections.0.experiments.runs"])).split(".")
    path = ".".join(words[: data.draw(st.integers(0, len(words)))] + data.draw(st.lists(WORDS, max_size=1)))
    value = data.draw(VALUES)
    project_or_refusal(lambda: project.replace({path: value}))
