import numpy as np
import pytest
from sized_walls import loaded, meets_code

from mse_rel.analysis.mechanics import wall_of
from mse_rel.analysis.results import Analysis
from mse_rel.design.sizing import size
from mse_rel.project import ProjectError, load

HEAD = """\
# A wall by the creek.
format: 1
units: US
design: {code: fhwa-gec11}
soils:
  fill: {unit_weight: 125 pcf, friction_angle: {mean: 34, cov: 0.05}}  # from the borings
products:
  Light: {type: geogrid, ultimate_strength: 2000, reduction_factor: 2.5}
  Heavy: {type: geogrid, ultimate_strength: 6 kip/ft, reduction_factor: 2.5}
sections:
  - name: A
    type: mse
    height: 12
    length: 20  # a guess
    reinforced_soil: fill
    facing: {type: block, thickness: 12 in, block_height: 8 in}
"""
WALL = (
    HEAD
    + """\
    layers:
      # the upper layers
      - {depth: 16 in, spacing: 24 in, count: 5, product: Heavy, length: 25}  # one run
      - {elevation: 0.5, tributary: 18 in, coverage: {mean: 0.9, cov: 0.02}, product: Heavy}  # over the pad
"""
)


@pytest.fixture
def file(tmp_path):
    return loaded(tmp_path, WALL).path


def test_comments_units_and_spreads_are_kept(file, command):
    """Light carries 0.9 × 2000 / 2.5 = 720 lb/ft, and a layer takes 1.35 × 0.283 × 125 × 2 z: so z < 7.5 ft."""
    status, out, _ = command("size", file, "-o", file.with_name("sized.yaml"))
    sized, given = load(file.with_name("sized.yaml")), load(file)
    assert status == 0
    for kept in ("creek", "borings", "a guess", "the upper layers", "one run", "over the pad", "125 pcf", "6 kip/ft"):
        assert kept in sized.text
    assert "{depth: 16 in, spacing: 24 in, count: 4, product: Light}" in sized.text
    assert "{depth: 112 in, product: Heavy}" in sized.text
    assert "elevation: 0.5, product: Heavy, tributary: 18 in, coverage: {mean: 0.9, cov: 0.02}" in sized.text
    assert list(sized.uncertain.values()) == list(given.uncertain.values())
    new, old = wall_of(sized, "A"), wall_of(given, "A")
    assert np.allclose([new.depth, new.tributary, new.coverage], [old.depth, old.tributary, old.coverage])
    assert set((new.length / 0.3048).round(9)) == {9.0}
    assert "PASS, incomplete" in out
    assert "858000 lb·ft/ft before, 174600 lb·ft/ft after" in out
    assert "one step shorter fails pullout at layer 6" in out
    assert "fails rupture" in out


def test_sizing_a_sized_file_changes_nothing(file):
    once = size(load(file)).project
    assert size(once).project.text == once.text


@pytest.mark.parametrize("spelling", ["wall.yaml", "new/../wall.yaml", "soft.yaml", "hard.yaml"])
def test_the_input_is_never_overwritten_unless_forced(file, command, spelling):
    try:
        file.with_name("soft.yaml").symlink_to(file)
        file.with_name("hard.yaml").hardlink_to(file)
    except OSError:
        pytest.skip("this account cannot make links")
    status, _, err = command("size", file, "-o", file.parent / spelling)
    assert (status, file.read_text(encoding="utf-8")) == (2, WALL)
    assert "--force" in err
    assert command("size", file, "-o", file.parent / spelling, "--force")[0] == 0
    assert "Light}" in (file.parent / spelling).resolve().read_text(encoding="utf-8")


def test_nothing_is_written_when_nothing_passes(tmp_path, command):
    file = loaded(tmp_path, WALL + "sizing: {products: [Light]}\n").path
    status, out, _ = command("size", file, "-o", tmp_path / "sized.yaml")
    assert (status, (tmp_path / "sized.yaml").exists()) == (1, False)
    assert "prevented by rupture at layer 2" in out


def test_a_limit_on_length_is_named_by_what_needs_more(tmp_path):
    (found,) = size(loaded(tmp_path, WALL + "sizing: {maximum_length: 8}\n")).sections
    assert any(text.startswith("minimum_length") and "8 ft" in text for text in found.obstacles)


def test_a_flag_overrides_the_file(tmp_path, command):
    file = loaded(tmp_path, WALL + "sizing: {product_changes: 3, meet: beta}\n").path
    assert command("size", file, "-o", tmp_path / "sized.yaml")[0] == 2
    assert command("size", file, "-o", tmp_path / "sized.yaml", "--meet", "code", "--product-changes", 0)[0] == 0
    assert {layer.product for layer in load(tmp_path / "sized.yaml").sections[0].layers} == {"Heavy"}


def test_a_section_that_is_like_another_is_sized_for_itself(tmp_path):
    more = """\
  - {name: Same, like: A}
  - {name: Loaded, like: A, surcharge: {dead: 600}}
  - {name: Back, like: Loaded, surcharge: {dead: 0}}
"""
    sized = size(loaded(tmp_path, WALL + more)).project
    first, same, heavier, back = (section.schedule() for section in sized.sections)
    assert first == same == back != heavier
    assert "- {name: Same, like: A}\n" in sized.text
    assert Analysis(sized).passed


def test_layers_from_a_table_are_written_as_runs_and_the_table_is_left(tmp_path, command):
    table = "depth (in),product,connection_strength\n" + "".join(f"{12 + 24 * i},Heavy,2000\n" for i in range(6))
    (tmp_path / "layers.csv").write_text(table, encoding="utf-8")
    file = loaded(tmp_path, HEAD + "    layers: layers.csv\n").path
    status, _, err = command("size", file, "-o", tmp_path / "out" / "sized.yaml")
    sized = load(tmp_path / "out" / "sized.yaml")
    assert (status, (tmp_path / "layers.csv").read_text(encoding="utf-8")) == (0, table)
    assert "{depth: 12 in, spacing: 2, count: 4, product: Light, connection_strength: 2000}" in sized.text
    assert "connection_strength of layers 3 to 6 was given for another product" in err
    assert command("size", file, "-o", tmp_path / "layers.csv", "--force")[0] == 2


def test_an_uncertain_length_keeps_its_spread(tmp_path):
    sized = size(loaded(tmp_path, WALL.replace("length: 20", "length: {mean: 20, sd: 0.2}"))).project
    assert "length: {mean: 9, sd: 0.2}" in sized.text


def test_a_spread_that_sizing_would_change_is_refused(tmp_path):
    with pytest.raises(ProjectError, match="one by one"):
        size(loaded(tmp_path, WALL.replace("spacing: 24 in", "spacing: {mean: 2, sd: 0.01}")))


def test_respacing_is_in_whole_courses_and_within_the_guidance(tmp_path):
    crowded = HEAD + "    layers: [{depth: 0.5, spacing: 0.5, count: 23, product: Light}]\n"
    kept = size(loaded(tmp_path, crowded))
    moved = size(loaded(tmp_path, crowded + "sizing: {respace: true}\n"))
    wall = wall_of(moved.project, "A")
    courses = (wall.section.height - wall.depth) / 0.2032
    assert len(wall_of(kept.project, "A").layers) == 23
    assert moved.sections[0].after < 0.6 * kept.sections[0].after
    assert np.allclose(courses, courses.round())
    assert -np.diff(courses).min() < 3.01
    assert (wall.warnings(), meets_code(moved.project)) == ([], True)


def test_depths_stay_where_there_are_no_courses(tmp_path):
    (found,) = size(loaded(tmp_path, WALL.replace(", block_height: 8 in", "") + "sizing: {respace: true}\n")).sections
    assert found.notes == ["the depths are kept: it has no facing.block_height to count courses by"]


def test_what_is_left_to_others_is_named(tmp_path, command):
    file = loaded(tmp_path, WALL + "    by_others: [sliding]\n").path
    assert "others must check on the new layout: sliding" in command("size", file, "-o", tmp_path / "sized.yaml")[1]
