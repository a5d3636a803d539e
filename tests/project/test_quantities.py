import math

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mse_rel.formula.units import KINDS
from mse_rel.project.errors import Unreadable
from mse_rel.project.quantities import to_si


@pytest.fixture(scope="module")
def registry():
    return pint.UnitRegistry()


@pytest.mark.parametrize(
    ("text", "kind", "same", "unit"),
    [
        ("20 ft", "length", "20 ft", "m"),
        ("6300mm", "length", "6300 mm", "m"),
        ("6 300 MM", "length", "6300 mm", "m"),
        ("20'-6\"", "length", "20.5 ft", "m"),
        ("20’ 6 1/2”", "length", "246.5 inch", "m"),
        ("20 ft 6 in.", "length", "20.5 ft", "m"),
        ("-1'-6\"", "length", "-1.5 ft", "m"),
        ("20'", "length", "20 ft", "m"),
        ("1½ in", "size", "1.5 inch", "m"),
        ('3/4"', "size", "0.75 inch", "m"),
        ("3.4 mil", "coating", "3.4 thou", "m"),
        ("85 um", "coating", "85 um", "m"),
        ("0.6 in^2", "steel_area", "0.6 inch**2", "m**2"),
        ("0.6 sq. in.", "steel_area", "0.6 inch**2", "m**2"),
        ("6 cm²", "steel_area", "6 cm**2", "m**2"),
        ("0.058 in2/ft", "steel_per_length", "0.058 inch**2/ft", "m"),
        ("125 PCF", "unit_weight", "125 lbf/ft**3", "kN/m**3"),
        ("125 lb/ft^3", "unit_weight", "125 lbf/ft**3", "kN/m**3"),
        ("19 KN / m³", "unit_weight", "19 kN/m**3", "kN/m**3"),
        ("19 kN·m⁻³", "unit_weight", "19 kN/m**3", "kN/m**3"),
        ("65 ksi", "strength", "65 ksi", "kPa"),
        ("450 N/mm2", "strength", "450 MPa", "kPa"),
        ("14.5 psi", "stress", "14.5 psi", "kPa"),
        ("2 tsf", "stress", "4000 lbf/ft**2", "kPa"),
        ("2.5 kip/ft", "line_load", "2.5 kip/ft", "kN/m"),
        ("1,250.5 lbs per ft", "line_load", "1250.5 lbf/ft", "kN/m"),
        ("500 lb", "force", "500 lbf", "kN"),
        ("38º", "angle", "38 deg", "deg"),
        ("0.5 rad", "angle", "0.5 rad", "deg"),
        ("１２ %", "ratio", "0.12", ""),
    ],
)
def test_units_agree_with_the_full_registry(registry, text, kind, same, unit):
    assert to_si(text, kind, "SI") == pytest.approx(registry.Quantity(same).m_as(unit), rel=1e-12)


@pytest.mark.parametrize("kind", sorted(KINDS.keys() - {"loss_rate"}))
def test_every_printed_label_reads_back(kind):
    for unit in (KINDS[kind].si, KINDS[kind].us):
        assert to_si(f"2 {unit.label}", kind, "SI") == pytest.approx(2 * unit.size)


@pytest.mark.parametrize(
    ("text", "incline", "tangent"),
    [("2H:1V", "slope", 0.5), ("1v : 2h", "slope", 0.5), ("10%", "slope", 0.1), ("1H:8V", "batter", 0.125)],
)
def test_slopes(text, incline, tangent):
    assert to_si(text, "angle", "US", incline) == pytest.approx(math.degrees(math.atan(tangent)))


@pytest.mark.parametrize(
    ("text", "kind", "cause"),
    [
        ("6,3", "length", "decimals or thousands"),
        ("1,250 mm", "length", "decimals or thousands"),
        ("6 kPa", "length", "a stress, where a length"),
        ("305", "size", "needs its unit"),
        ("2:1", "angle", "which number is horizontal"),
        ("1e999", "length", "not a finite"),
        ("20'-14\"", "length", "12 inches or more"),
        ("1900 kg/m3", "unit_weight", "mass"),
        ("10³", "length", "not a known unit"),
        ("5 mm", "steel_per_length", "area per length"),
        ("1 m**9**9**9", "length", "not a known unit"),
    ],
)
def test_refusals_name_the_cause(text, kind, cause):
    with pytest.raises(Unreadable) as caught:
        to_si(text, kind, "SI", "slope" if kind == "angle" else None)
    assert cause in caught.value.problem


PIECES = st.sampled_from([*"0129.,-+e /^*'\":%°²hv", "m", "kN", "ft", "in", "psi", "e308", "GPa", "nan", "1/2"])


@settings(max_examples=400)
@given(st.text() | st.lists(PIECES, max_size=8).map("".join), st.sampled_from(sorted(KINDS.keys() - {"loss_rate"})))
def test_any_text_gives_a_number_or_a_refusal(text, kind):
    try:
        assert math.isfinite(to_si(text, kind, "US", "slope" if kind == "angle" else None))
    except Unreadable as error:
        assert error.problem and error.remedy
