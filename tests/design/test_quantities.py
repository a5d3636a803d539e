import math
import re

import pytest
from sized_walls import loaded, random_wall

import mse_rel
from mse_rel.analysis.mechanics import wall_of
from mse_rel.analysis.results import Analysis
from mse_rel.design.quantities import quantities
from mse_rel.report.outline import outline


def cells(block):
    body = "".join(re.findall(r"<tbody.*?</tbody>", block._html(), re.DOTALL))
    return [re.findall(r"<td[^>]*>(.*?)</td>", row) for row in body.split("<tr")[1:]]


def test_geogrids_by_area():
    found = quantities(wall_of(mse_rel.load("sr18"), "Wall C"))
    assert [(each.product, each.layers) for each in found] == [("HDPE-1", 5), ("HDPE-2", 3), ("HDPE-3", 9)]
    assert (found[2].extent, found[2].strength, found[2].cost) == (
        pytest.approx(9 * 7.35),
        pytest.approx(7739.55),
        None,
    )


def test_strips_and_nails_by_length():
    (strips,) = quantities(wall_of(mse_rel.load("steel-strip"), "AASHTO design"))
    (nails,) = quantities(wall_of(mse_rel.load("soil-nail"), "Published runs"))
    assert strips.extent == pytest.approx((7 * 2 + 5 * 3) * 4.877 / 1.524)
    assert strips.strength == pytest.approx(strips.extent * 88.9e-6 * 450e3)
    assert (nails.extent, nails.strength) == pytest.approx((20, 20 * 415e3 * math.pi * 0.025**2 / 4))


def test_totals_and_costs_in_feet():
    project = mse_rel.load("gec11-e1").replace(
        {
            "products.GG-I.unit_cost": 0.5,
            "sections.E1.station": "10+00",
            "sections.1": {"name": "End", "like": "E1", "station": "13+00", "length": 20},
            "sections.2": {"name": "Middle", "like": "E1", "station": "11+00"},
        }
    )
    chapter = mse_rel.chapter("quantities", project)
    assert cells(chapter.by_section())[0] == ["E1", "GG-I", "4", "72.00", "ft²/ft", "216000", "36.00"]
    area = 4 * (18 * 50 + 18 * 150 + 20 * 100)
    assert ["GG-I", str(area), "ft²", str(area // 2)] in cells(chapter.totals())
    assert "no totals" in mse_rel.chapter("quantities", "sr18").totals()._html()


def test_less_understanding_needs_more_reinforcement(tmp_path):
    project = loaded(tmp_path, random_wall(4, layers=6, products=8, chapter=True))
    rows = cells(mse_rel.chapter("understanding", project).needs())
    amounts = [float(row[3].split()[0]) for row in rows[2:]]
    assert [row[0].split()[-1] for row in rows] == ["designed", "code", "none", "high", "typical", "low"]
    assert amounts == sorted(amounts)
    assert amounts[0] < amounts[-1]
    assert {"quantities", "understanding"} <= {entry.notebook for entry in outline(Analysis(project), False)}


def test_the_chapter_says_why_a_section_cannot_be_sized_by_level():
    assert "no bias statistics" in mse_rel.chapter("understanding", "steel-strip").needs()._html()
