"""Lazarte et al. (2015), Soil Nail Walls Reference Manual, FHWA-NHI-14-007 (GEC-7), Appendix C, pp. 301-317.

Errata: p. 310 rounds To/Tmax to 0.7, where Eq. 5.1 gives 0.714; p. 311 accepts a pullout CDR of 0.997 as 1.0; p. 315
prints a punching CDR of 1.58 for 1.60; p. 317 takes DDEF as 0.8H, where Table 5.12 gives 1.25H for sand. The ground
profile is only drawn, so the factors of safety are compared with an independent calculation for level ground.
"""

from pathlib import Path

import numpy as np
import pytest

from mse_rel.analysis.checks import evaluate
from mse_rel.analysis.mechanics import limit_states, wall_of
from mse_rel.formula.printing import at_layer
from mse_rel.formula.units import FOOT, INCH, POUND
from mse_rel.nail.displacement import estimate
from mse_rel.nail.ground import Situation, slope_of
from mse_rel.nail.guidance import steel_ratios
from mse_rel.nail.pullout import anchorages
from mse_rel.nail.surfaces import critical_circle, factor
from mse_rel.project import load
from mse_rel.stability import Circle, bishop, envelope

KIP = 1000 * POUND
PROJECT = load(Path(__file__).parents[2] / "parameters" / "gec7-c.yaml")
TO_SURFACE = np.array([16.1, 13.6, 10.4, 6.4, 2.4]) * FOOT


def wall_with(**changes):
    project = PROJECT.replace({f"sections.Appendix C.{key}": value for key, value in changes.items()})
    return wall_of(project, "Appendix C")


WALL = wall_of(PROJECT, "Appendix C")


def checked(name, code="fhwa-gec7"):
    state = next(state for state in limit_states(WALL) if state.name == name)
    return evaluate(WALL, state, WALL.code_named(code), "static")


@pytest.mark.parametrize(
    ("state", "name", "kips", "cdr"),
    [
        ("facing_flexure", "R_FF.initial", 36, 1.39),
        ("facing_flexure", "R_FF.final", 60.8, 2.34),
        ("facing_punching", "R_FP.initial", 41.6, 1.60),
        ("facing_punching", "R_FP.final", 36.9, 1.42),
        ("studs", "R_FH", 47.1, 1.42),
    ],
)
def test_facing(state, name, kips, cdr):
    sheet = checked(state).factored.sheet
    resistance = at_layer(sheet[name], 4)
    assert resistance / KIP == pytest.approx(kips, rel=0.015)
    assert sheet["phi_F"] * resistance / (sheet["gamma_T"] * 17.3 * KIP) == pytest.approx(cdr, rel=0.015)


@pytest.mark.parametrize(
    ("state", "cdr"), [("tendon", 1.012), ("facing_flexure", 1.379), ("facing_punching", 1.403), ("studs", 1.386)]
)
def test_rows_hold_the_weaker_facing_with_the_head_force_unrounded(state, cdr):
    assert [row.cdr for row in checked(state).rows] == pytest.approx([cdr] * 5, abs=0.001)


def test_allowable_stress_design_of_the_tendon():
    assert checked("tendon", "asd").rows[0].cdr == pytest.approx(25.0 / 24.7, rel=1e-6)


def test_pullout_of_the_bottom_row():
    capacity = anchorages(WALL, TO_SURFACE)["R_PO"][4]
    assert capacity / KIP == pytest.approx(51.2, rel=0.002)
    found = checked("pullout")
    (row,) = found.rows
    assert row.layer == 1
    # The surface found here is not the manual's, so its ratio is brought to the published length of 15.6 ft.
    assert row.cdr * 15.6 * FOOT / found.factored.sheet["L_p"].item() == pytest.approx(0.997, abs=0.001)


def test_allowable_forces_of_table_c5():
    nails = slope_of(wall_with(nail_force="active"), Situation()).elements
    forces = [envelope(nail, [s])[0] * 5 * FOOT / KIP for nail, s in zip(nails, TO_SURFACE, strict=True)]
    assert forces[:4] == pytest.approx([3.2, 7.2, 12.5, 19.0], abs=0.1)
    assert forces[4] == pytest.approx(24.7, abs=0.35)


def test_steel_ratios():
    (_, initial, low, high), (_, final, *_) = steel_ratios(WALL)
    assert [initial.max(), final.max(), low, high] == pytest.approx([0.99, 0.83, 0.25, 2.0], abs=0.011)


def test_displacement():
    sheet = estimate(WALL)
    assert (sheet["delta_h"] / INCH, sheet["D_DEF"] / FOOT) == pytest.approx((0.6, 31.25))


@pytest.mark.parametrize(
    ("convention", "live", "on_circle", "lowest"),
    [("active", 0, 1.37, 1.32), ("active", 150, 1.29, 1.24), ("passive", 0, 1.58, 1.53), ("passive", 150, 1.52, 1.47)],
)
def test_overall_stability_with_no_limit_at_the_head(convention, live, on_circle, lowest):
    wall = wall_with(nail_force=convention, surcharge={"live": live}, facing=None)
    through_crossings = Circle(-34.5 * FOOT, 45 * FOOT, np.hypot(34.5, 45) * FOOT)
    assert bishop(slope_of(wall, Situation()), through_crossings).factor[0] == pytest.approx(on_circle, abs=0.01)
    assert factor(critical_circle(wall, Situation())) == pytest.approx(lowest, abs=0.01)
