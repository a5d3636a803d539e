"""Bathurst, "A simple probabilistic approach for internal stability analysis and design of geosynthetic reinforced
soil walls", Tables 3 and 4."""

import pytest
from sample_walls import column, example, published, results_by_layer, worked

from mse_rel.analysis.results import Analysis


def assert_reproduced(project, table):
    ours, rows = results_by_layer(Analysis(project)), published(table)
    assert len(rows) == 10
    for row in rows:
        found = ours[row["section"], row["limit_state"], row["layer"]]
        for name in found.keys() & row.keys():
            tolerance = {"abs": 0.02} if name.startswith("beta") else {"abs": 0.1, "rel": 0.005}
            assert found[name] == pytest.approx(float(row[name]), **tolerance), (row["layer"], name)
        assert len(found.keys() & row.keys()) == 7


def test_table_3():
    assert_reproduced(example("prototype-geogrid"), "prototype-table3.csv")


def test_table_4_on_its_own_terms():
    """Errata: it pairs Simplified Method loads with the Stiffness Method's bias, and does not cap the capacity."""
    terms = {"sections.Prototype.load_method": "simplified", "design.code": "aashto-2014"}
    assert_reproduced(example("prototype-geogrid").replace(terms), "prototype-table4.csv")


def test_under_aashto_2020_the_capacity_is_capped_at_the_ultimate_strength():
    assert column(worked(example("prototype-geogrid"), "pullout").rows, "resistance") == [24] * 10


def test_soil_failure_which_the_paper_does_not_check_is_not_met():
    analysis = Analysis(example("prototype-geogrid"))
    section = analysis.section("Prototype")
    assert min(column(section.checked["soil_failure"].rows, "factor_of_safety")) == pytest.approx(1.05, abs=0.01)
    typical = [row for row in section.reliability["soil_failure"].rows if row.understanding == "typical"]
    lowest = min(typical, key=lambda row: row.beta)
    assert (lowest.beta, lowest.target, lowest.met) == (pytest.approx(0.39, abs=0.01), 1.0, False)
    assert not analysis.passed
