"""The nail's force, and the checks that GEC-7's example leaves out. Hand calculations are in lb and ft."""

import math
from dataclasses import replace

import pytest

from mse_rel.analysis.checks import check
from mse_rel.analysis.mechanics import limit_states
from mse_rel.formula.units import FOOT, INCH, POUND, PSF
from mse_rel.nail.envelope import limits
from mse_rel.nail.mobilised import balance_of, loading, scale
from mse_rel.nail.pullout import anchorages
from mse_rel.stability import Element, Plane, bishop, wedge

SOIL = "soils.silty sand."
PER_FOOT = POUND / FOOT
K_A = math.tan(math.radians(29)) ** 2
WIDTH = 18 * math.cos(math.radians(15))
CLAY = {SOIL + "friction_angle": 0, SOIL + "cohesion": 1200, SOIL + "ground": None}


@pytest.mark.parametrize("convention", ["active", "passive"])
@pytest.mark.parametrize("case", ["static", "seismic"])
def test_the_scaled_forces_just_meet_the_target(cut, wall, convention, case):
    nailed = wall(cut, nail_force=convention)
    found = loading(nailed, case)
    share = scale(balance_of(nailed, case))[0]
    assert 0 < share < 1
    slope, surface = found.surface.slope, found.surface.search.critical.surface
    ties = zip(slope.elements, share * found.forces / 1.5, strict=True)
    held = replace(slope, convention="active", elements=[Element(e.head, e.length, 15, force) for e, force in ties])
    method = wedge if isinstance(surface, Plane) else bishop
    assert method(held, surface).factor[0] == pytest.approx(1.5 if case == "static" else 1.1, rel=1e-6)


def test_forces_are_not_scaled_if_the_target_is_missed(appendix, wall, checked):
    nailed = wall(appendix, nail_force="active", maximum_nail_force=None)
    assert checked(nailed, "tendon").rows[0].load == pytest.approx(25000 * POUND, rel=1e-6)


def test_a_passive_force_is_the_nominal_one_over_the_factor_of_safety(prototype, wall, checked):
    nailed = wall(prototype)
    safety = checked(nailed, "global").rows[0].factor_of_safety
    assert checked(nailed, "tendon").rows[0].factor_of_safety == pytest.approx(safety, rel=1e-6)


def test_a_nail_at_its_allowable_pullout_passes_asd_and_fails_lrfd(appendix, wall, checked):
    changes = {"design.compare": ["asd"]}
    found = checked(wall(appendix, changes, nail_force="active", maximum_nail_force=None, length=12), "pullout")
    (lrfd,), (asd,) = found.rows, found.compared[0].rows
    assert (lrfd.cdr, lrfd.passed, asd.passed) == (pytest.approx(0.65 * 2 / 1.35), False, True)


def test_the_measured_force_is_the_least_for_the_tendon_and_not_for_pullout(appendix, wall, checked):
    nailed = wall(appendix, {SOIL + "cohesion": 3000}, maximum_nail_force=None)
    assert checked(nailed, "tendon").rows[0].load == pytest.approx(0.75 * K_A * 125 * 25 * 5 * 5 * POUND)
    assert checked(nailed, "pullout").rows[0].load == 0


def test_high_strength_bars_take_their_own_factor(cut, wall, checked):
    rows = checked(wall(cut), "tendon").static.rows
    assert [row.factored_resistance / row.resistance for row in rows] == pytest.approx([0.75] * 3 + [0.65] * 3)


def test_bond_is_summed_through_the_strata(cut, wall):
    """The third row from the bottom is all in till; the bottom one enters clay 1.3/sin 15° from its head."""
    capacity = anchorages(wall(cut), 2.0)["R_PO"]
    in_till = 1.3 / math.sin(math.radians(15))
    assert capacity[3] == pytest.approx(math.pi * 0.15 * 150 * 7)
    assert capacity[5] == pytest.approx(math.pi * 0.15 * (150 * (in_till - 2) + 70 * (9 - in_till)))


def test_a_facing_without_steel_is_not_checked_and_limits_nothing(prototype, wall, checked):
    nailed = wall(prototype)
    for name in ("facing_flexure", "facing_punching", "studs"):
        found = checked(nailed, name)
        assert (found.rows, found.complete) == ([], False)
    assert limits(nailed, "static").head is None
    assert "no limit at the head" in checked(nailed, "wedge").static.factored.sheet.remarks[0]


def test_one_facing_has_no_studs(appendix, wall, checked):
    nailed = wall(appendix, **{"facing.final": None, "facing.studs": None})
    assert checked(nailed, "studs").gaps[0].status == "not applicable"
    assert checked(nailed, "facing_punching").rows[0].resistance == pytest.approx(41610 * POUND, rel=1e-3)


def test_sliding(appendix, wall, checked):
    (row,) = checked(wall(appendix), "sliding").rows
    earth, traffic = K_A * 125 * 25**2 / 2, K_A * 150 * 25
    assert row.resistance / PER_FOOT == pytest.approx(WIDTH * (100 + 125 * 25 * math.tan(math.radians(32))))
    assert row.factored_load / PER_FOOT == pytest.approx(1.5 * earth + 1.75 * traffic)


def test_sliding_under_a_slope_has_rankines_coefficient(appendix, wall, checked):
    sheet = checked(wall(appendix, backslope={"angle": 15}), "sliding").static.factored.sheet
    slope, friction = math.cos(math.radians(15)), math.cos(math.radians(32))
    root = math.sqrt(slope**2 - friction**2)
    assert sheet["K_a"] == pytest.approx(slope * (slope - root) / (slope + root))


def test_sliding_with_water_on_a_weak_layer(appendix, wall, checked):
    clay = {"soils.clay": {"unit_weight": 110, "friction_angle": 10, "cohesion": 300, "bond_strength": 800}}
    strata = [{"soil": "silty sand", "depth": 0}, {"soil": "clay", "depth": 25}]
    (row,) = checked(wall(appendix, clay, soil=strata, surcharge=None, water={"behind": 10}), "sliding").rows
    water = 9.81 / (PSF / FOOT)
    assert row.load / PER_FOOT == pytest.approx(K_A * (125 * 625 - water * 100) / 2 + water * 50)
    assert row.resistance / PER_FOOT == pytest.approx(WIDTH * (300 + (3125 - water * 10) * math.tan(math.radians(10))))


def test_sliding_with_no_active_wedge_is_never_passed(appendix, wall, checked):
    quake = {"seismic": {"kh": 0.7}}
    assert not checked(wall(appendix, **quake), "sliding").complete
    assert not checked(wall(appendix, {SOIL + "cohesion": 0}, **quake), "sliding").passed


def test_basal_heave(appendix, wall, checked):
    (simplest,) = checked(wall(appendix, CLAY, surcharge=None), "basal_heave").rows
    assert simplest.factor_of_safety == pytest.approx(5.14 * 1200 / (125 * 25))
    assert simplest.cdr == pytest.approx(simplest.factor_of_safety * 0.5 / 1.35)
    for stiff, width in ((50, 0.707 * 40), (20, 20)):
        (row,) = checked(wall(appendix, CLAY, excavation_width=40, stiff_layer_depth=stiff), "basal_heave").rows
        assert row.load / PSF == pytest.approx(125 * 25 + 150 - 1200 * 25 / width)


@pytest.mark.parametrize(("ground", "status"), [("sandy", "not applicable"), ("fine-grained", "not checked")])
def test_basal_heave_needs_an_undrained_strength(appendix, wall, checked, ground, status):
    assert checked(wall(appendix, {SOIL + "ground": ground}), "basal_heave").gaps[0].status == status


def test_displacement_has_no_verdict_without_a_limit(appendix, wall, checked):
    found = checked(wall(appendix, allowable_displacement=None), "displacement")
    assert found.rows == []
    assert "0.6 in" in found.gaps[0].reason


def test_displacement_flags_its_default_and_its_range(appendix, wall, checked):
    (found,) = checked(wall(appendix, CLAY, length=15), "displacement").evaluations
    assert found.rows[0].load / INCH == pytest.approx(300 / 333)
    assert "taken as fine-grained" in found.factored.sheet.remarks[0]
    assert "L/H is 0.60" in found.factored.warnings[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"horizontal_spacing": 9}, "horizontal spacing, 9 ft, is over"),
        ({"horizontal_spacing": 9}, "area of face"),
        ({"inclination": 5}, "inclination, 5°, is under"),
        ({"length": 12}, "length of a nail"),
        ({"facing.plate_width": "6 in"}, "side of the bearing plate"),
        ({"facing.studs.length": "6 in"}, "cover over the studs"),
        ({"facing.studs.head_diameter": "0.7 in"}, "area of a stud's head"),
        ({"facing.final.mesh_area": "0.04 in^2/ft"}, "final facing's steel ratio"),
    ],
)
def test_guidance(appendix, wall, changes, words):
    assert words not in " ".join(wall(appendix).warnings())
    assert words in " ".join(wall(appendix, **changes).warnings())


def test_either_code_checks_everything(cut, wall):
    nailed = wall(cut, {"design.code": "asd", "design.compare": ["fhwa-gec7"]})
    for state in limit_states(nailed):
        if state.name != "stage":
            found = check(nailed, state)
            assert not found.gaps + found.compared_gaps
            for asd, lrfd in zip(found.evaluations, found.compared, strict=True):
                assert [row.factor_of_safety for row in asd.rows] == [row.factor_of_safety for row in lrfd.rows]
