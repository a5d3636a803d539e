import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mse_rel.project import ProjectError, load


def test_with_values_takes_arrays_and_shares_the_rest(steel):
    samples = np.array([30.0, 40.0])
    copy = steel.with_values({"soils.backfill.friction_angle": samples, "sections.1.layers.0.length": 7.0})
    assert copy.soils["backfill"].friction_angle is samples and copy.sections[1].schedule()[0].length == 7
    assert copy.sections[0] is steel.sections[0] and steel.soils["backfill"].friction_angle == 34
    with pytest.raises(ProjectError, match="Did you mean 'friction_angle'"):
        steel.with_values({"soils.backfill.friction": 1.0})


def test_samples_keep_the_nominal_order_of_layers(wall):
    project = wall.replace(
        {"sections.A.layers": [{"elevation": 1, "product": "Grid"}, {"depth": 4, "product": "Grid"}]}
    )
    heights = np.array([[4.5], [7.0]])
    section = project.with_values({"sections.A.height": heights}).with_values({"sections.A.length": 5.0}).sections[0]
    upper, lower = section.schedule()
    assert upper.depth == 4 and lower.depth.tolist() == [[3.5], [6.0]]


def test_with_values_takes_a_new_layout(wall):
    run = wall.sections[0].layers[0].model_copy(update={"count": 2})
    moved = wall.with_values({"sections.A.height": 7.0})
    assert len(moved.with_values({"sections.A.layers": (run,)}).sections[0].schedule()) == 2


def test_replace_changes_only_the_words_concerned(files, wall):
    changed = wall.replace({"sections.0.height": np.float64(6.5)}).replace({"soils.fill.cohesion": "100 psf"})
    assert changed.text == files.wall.replace("height: 6 ", "height: 6.5 ").replace("34}", "34, cohesion: 100 psf}")
    assert changed.changes == {"sections.A.height": 6.5, "soils.fill.cohesion": "100 psf"}
    assert (wall.text, wall.changes, wall.sections[0].height) == (files.wall, {}, 6)
    assert changed.digest != wall.digest


def test_a_plain_number_moves_an_uncertain_input(nails, steel):
    path = "soils.site.friction_angle"
    moved = nails.replace({path: 40}).uncertain[path]
    assert (moved.mean, moved.nominal, moved.sd, moved.distribution) == (40, 40, 2.4, "lognormal")
    assert nails.replace({f"{path}.sd": 3}).uncertain[path].sd == 3
    path = "soils.backfill.friction_angle"
    moved = steel.replace({path: 50}).uncertain[path]
    assert (moved.mean, moved.sd) == (50, 2.5)


def test_a_change_to_an_inherited_block_stays_in_its_section(files):
    project = files.load("    length", "    embedment: 1\n    length", more="  - name: B.1\n    like: A\n")
    changed = project.replace({"sections.B.1.layers.0.length": 5, "sections.B.1.embedment": None})
    assert [(section.schedule()[0].length, section.embedment) for section in changed.sections] == [(4.2, 1), (5, None)]
    assert files.load(text=changed.text) == changed


def test_a_change_to_a_table_writes_the_layers_into_the_file(files):
    changed = files.with_layers("depth (ft),product\n2,Grid\n5,Grid\n").replace({"sections.A.layers.1.length": 5})
    assert "- {depth: 5 ft, product: Grid, length: 5}" in changed.text and not changed.tables


def test_a_change_to_an_anchor_leaves_its_aliases(files):
    project = files.load(
        *("fill: {", "fill: &fill {", "products:", "  same: *fill\n  clay: {<<: *fill, cohesion: 5}\nproducts:")
    )
    changed = project.replace({"soils.fill.unit_weight": 18})
    assert [soil.unit_weight for soil in changed.soils.values()] == [18, 20, 20]
    assert files.load(text=changed.text) == changed and "# tested" in changed.text


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("soils.fill.frition_angle", 30, "Did you mean 'friction_angle'"),
        ("soils.fil.friction_angle", 30, "Did you mean 'fill'"),
        ("soil.fill.friction_angle", 30, "Did you mean 'soils'"),
        ("sections.Z.height", 3, "no section named 'Z'"),
        ("sections.A.layers.3.length", 3, "no entry '3'"),
        ("sections.A.lenght", None, "Did you mean 'length'"),
        ("sections.A.height", float("nan"), "not a finite"),
    ],
)
def test_replace_refuses(wall, path, value, words):
    with pytest.raises(ProjectError, match=words):
        wall.replace({path: value})


def test_removing_what_is_absent_changes_nothing(wall):
    assert wall.replace({"sections.A.water.front": None, "sections.A.layers.0.strips": None}).text == wall.text


def test_write_rebases_files_and_keeps_line_ends(files, nails):
    (table,) = nails.tables.values()
    files.write("soil-nail-runs.csv", table)
    project = load(files.write("nails.yaml", nails.text.replace("\n", "\r\n")))
    project.write(target := files.folder / "out" / "copy.yaml")
    expected = nails.text.replace("runs: soil", "runs: ../soil").replace("\n", "\r\n")
    assert target.read_bytes().decode() == expected and list(target.parent.iterdir()) == [target]
    assert load(target) == project


def test_refuse_places_a_later_fault(wall):
    error = wall.refuse("sections.A.layers.0.length", "too short", "Lengthen it")
    assert str(error).endswith("wall.yaml:18: sections.A.layers.0.length: too short. Lengthen it.")


COMMENTED = """\
# one
format: 1
units: SI  # two
design: {code: aashto-2020}
soils:
  fill:
    # three
    unit_weight: {mean: 20, cov: 0.05}  # four
    friction_angle: 34
products:
  Grid: {type: geogrid, ultimate_strength: 60, reduction_factor: 3}
sections:
- batter: 2  # five
  name: A
  type: mse
  height: 6
  length: 4.2
  reinforced_soil: fill
  surcharge:
    dead: 5  # six
    live: 12
  layers:  # seven
  - {depth: 1, product: Grid}  # eight
  # nine
  - depth: 2  # ten
    product: Grid

# eleven
- {name: B, like: A}  # twelve"""
RUNS = st.lists(st.sampled_from([1, 2.5, 4, 5]), min_size=1, unique=True).map(
    lambda depths: [{"depth": depth, "product": "Grid"} for depth in depths]
)
CHANGES = st.fixed_dictionaries(
    {},
    optional={
        "project.title": st.text(st.characters(exclude_categories=["Cc", "Cs", "Cn", "M"]), max_size=8),
        "design.factors.pullout": st.just(0.8),
        "soils.fill.unit_weight": st.sampled_from([19, {"likely": 20, "min": 18, "max": 22}]),
        "soils.clay 1.5": st.just({"unit_weight": 18, "friction_angle": 0, "cohesion": 50}),
        "sections.A.batter": st.sampled_from([None, "1H:8V"]),
        "sections.A.surcharge": st.sampled_from([None, {"live": 3}, {"offset": 1}]),
        "sections.A.layers": RUNS,
        "sections.A.water.behind": st.just(-1),
        "sections.B.layers": RUNS,
        "sections.B.height": st.just("20'-6\""),
    },
)


@given(CHANGES)
def test_the_text_of_a_changed_project_reads_back_with_its_comments(scratch, changes):
    changed = scratch.load(text=COMMENTED).replace(changes)
    assert scratch.load(text=changed.text) == changed
    assert all(f"#{line.partition('#')[2]}" in changed.text for line in COMMENTED.split("\n"))
    assert "units: SI  # two" in changed.text
