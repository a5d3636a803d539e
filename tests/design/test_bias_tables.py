import json

import numpy as np
import pytest
from scipy import stats

import mse_rel
from mse_rel.analysis.results import Analysis
from mse_rel.report.outline import outline

MEASURED, PREDICTED = [12, 30, 21, 50, 33], [10, 15, 14, 40, 30]
TABLE = "measured,predicted\n" + "".join(f"{m},{p}\n" for m, p in zip(MEASURED, PREDICTED, strict=True))


@pytest.fixture
def table(tmp_path):
    (tmp_path / "tests.csv").write_text(TABLE, encoding="utf-8")
    return tmp_path / "tests.csv"


def test_the_statistics_and_the_plot(table, command):
    status, out, err = command("bias", table, "--json", "--plot", table.with_name("fit.png"))
    found, bias = json.loads(out), np.divide(MEASURED, PREDICTED)
    expected = [5, 1.41, stats.variation(bias, ddof=1), *stats.pearsonr(bias, PREDICTED)]
    assert [found[key] for key in ("count", "mean", "cov", "dependency", "p_value")] == pytest.approx(expected)
    assert (status, found["significant"]) == (0, False)
    assert "5 tests are few" in err
    assert table.with_name("fit.png").read_bytes().startswith(b"\x89PNG")
    assert "not significant at 5%" in command("bias", table)[1]


@pytest.mark.parametrize("row", ["0,14", "21,-14", ",14", "21,"])
def test_a_zero_negative_or_blank_value_is_refused_by_its_row(table, command, row):
    table.write_text(TABLE.replace("21,14", row), encoding="utf-8")
    status, out, err = command("bias", table)
    assert (status, out) == (2, "")
    assert "tests.csv:4" in err


def test_a_plot_is_never_written_over_the_table(table, command):
    assert command("bias", table, "--plot", table)[0] == 2
    assert table.read_text(encoding="utf-8") == TABLE


def test_a_package_shows_the_data_and_warns_when_they_are_few(table):
    project = mse_rel.load("sr18").replace({"reliability.bias.pullout": str(table)})
    page = mse_rel.chapter("bias", project).tables()._html()
    assert "bias" in [entry.notebook for entry in outline(Analysis(project), False)]
    assert all(text in page for text in ("5 tests are few", "so it is taken as 0", "1.410", "<img"))
    assert any(text.startswith("reliability.bias.pullout: 5 tests") for text in mse_rel.analyse(project).warnings)


def test_enough_tests_give_no_warning(table, command):
    table.write_text(TABLE + TABLE.partition("\n")[2] * 5, encoding="utf-8")
    assert command("bias", table)[::2] == (0, "")
