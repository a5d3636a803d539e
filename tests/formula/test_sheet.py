import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pencil import agrees

from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import minimum, tan
from mse_rel.formula.printing import work
from mse_rel.formula.quantities import quantity, table
from mse_rel.formula.units import KINDS, show, significant
from mse_rel.mse.pullout import anchored_length


@formula("sigma_v", "a source")
def stress(gamma_r, z, q_D):
    return gamma_r * z + q_D


@formula("L_a", "a source", verified=False)
def awkward(H, z, L, phi_r, S):
    return minimum(H - (z - L) * tan(45 - phi_r / 2) ** 2 - -z, S)


@formula("L_a", "a source")
def two_statements(H):
    half = H / 2
    return half


def last_line(sheet, system="SI", layer=0, **options):
    return work(sheet, [sheet.entries[-1].name], layer, system, **options).lines[-1]


def test_a_line_reads_as_it_was_written_in_either_system():
    sheet = Sheet(gamma_r=20.0, z=np.array([1.0, 3.048]), q_D=Sourced(5.0, "a table"))
    assert sheet.apply(stress) == pytest.approx([25, 65.96])
    line = last_line(sheet, layer=1)
    assert (line.expression, line.substitution) == (r"\gamma_{r}\,z + q_{D}", r"20 \times 3.048 + 5")
    assert line.result == r"65.96\;\text{kPa}"
    assert last_line(sheet, "US", 1).substitution == r"127.3 \times 10 + 104.4"
    assert work(sheet, ["sigma_v"], 0, "SI").givens[-1].origin.source == "a table"


def test_no_load_and_no_cap_are_left_out():
    sheet = Sheet(gamma_r=20.0, z=2.0, q_D=0.0, H=6.0, L=4.0, phi_r=30.0, S=math.inf)
    sheet.apply(stress)
    assert last_line(sheet).substitution == r"20 \times 2"
    sheet.apply(awkward)
    assert r"\min" not in last_line(sheet).expression
    assert last_line(sheet).source == "a source (unverified)"


@given(*[st.floats(-50, 50).map(lambda x: round(x, 6))] * 4, st.floats(0, 60), st.sampled_from(["SI", "US"]))
def test_brackets_and_signs_survive_any_values(H, z, L, S, phi_r, system):
    sheet = Sheet(H=H, z=z, L=L, S=S, phi_r=phi_r)
    sheet.apply(awkward)
    line = last_line(sheet, system)
    assert not line.substitution or agrees(line.substitution, line.result)


def test_a_difference_of_near_values_gets_more_digits():
    sheet = Sheet(L=4.00012, L_a=4.0)
    sheet.apply(anchored_length)
    assert "4.00012 - 4" in last_line(sheet).substitution


def test_views_write_some_layers_or_a_part():
    sheet = Sheet(gamma_r=20.0, z=np.array([1.0, 2.0]), q_D=1.0)
    sheet.only(np.array([True, False])).apply(stress)
    sheet.only(np.array([False, True])).give(sigma_v=7.0)
    sheet.only(np.array([True, False])).require(np.array([True, False]), "holds where it applies")
    top = sheet.part("top")
    top.give(z=0.5)
    assert top.apply(stress) == 11
    assert list(sheet["sigma_v"]) == [21, 7]
    assert sheet.conditions[0].holds.all()
    assert quantity("sigma_v.top").symbol == r"\sigma_{v,\mathrm{top}}"


def test_a_sum_of_products_computes_prints_and_pickles():
    sheet = Sheet(gamma_EV=1.35, V_1=100.0, V_2=10.0)
    assert sheet.add("V_u", ["-V_2", "gamma_EV V_1"], "statics") == 125
    assert last_line(sheet).substitution == r"-10 + 1.35 \times 100"
    sheet.give(L=5.0, L_a=2.0)
    sheet.apply(anchored_length)
    assert work(pickle.loads(pickle.dumps(sheet)), ["V_u", "L_e"], 0, "SI") == work(sheet, ["V_u", "L_e"], 0, "SI")


def test_what_cannot_be_printed_truly_is_refused():
    sheet = Sheet(H=1.0)
    sheet.apply(two_statements)
    with pytest.raises(TypeError, match="single return"):
        last_line(sheet)
    sheet = Sheet(H=1.0)
    sheet.give(H=2.0)
    with pytest.raises(ValueError, match="written twice"):
        work(sheet, ["H"], 0, "SI")


@given(st.floats(1e-9, 1e9), st.integers(1, 8))
def test_significant_digits_are_plain_and_near(number, digits):
    text = significant(number, digits)
    assert "e" not in text
    assert float(text) == pytest.approx(number, rel=0.5001 * 10 ** (1 - digits), abs=0)


def test_every_quantity_has_a_unit_of_the_right_size():
    assert {each.kind for each in table().values()} <= KINDS.keys()
    # NIST Special Publication 811, Appendix B.
    assert show(0.01459390, "line_load", "US", 6) == "1 lb/ft"
    assert show(0.04788026, "stress", "US", 6) == "1 psf"
    assert show(6894.757, "strength", "US", 6) == "1 ksi"
    assert show(16.01846 * 9.80665e-3, "unit_weight", "US", 6) == "1 pcf"
