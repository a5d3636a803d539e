import csv
import json
import subprocess
import sys

import pytest
from office import BARE, PROTOTYPE, run, write

import mse_rel
from mse_rel import cli, shipped
from mse_rel.report.notebooks import is_edited, stamped_copy


@pytest.fixture
def call(monkeypatch, capsys):
    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["mse-rel", *map(str, arguments)])
        monkeypatch.setattr(cli.signal, "signal", lambda *_: None)
        with pytest.raises(SystemExit) as stop:
            cli.main()
        return stop.value.code or 0, *capsys.readouterr()

    return call


def test_check_exits_0_but_says_incomplete_when_limit_states_are_not_checked(call):
    status, out, _ = call("check", shipped.examples()["sr18"])
    assert status == 0
    assert "incomplete" in out
    assert "Bearing: no retained_soil or foundation_soil is given" in out


def test_check_exits_1_and_names_what_fails(call):
    status, out, _ = call("check", shipped.examples()["prototype-geogrid"])
    assert status == 1
    assert "Soil failure is not met" in out


def test_check_json_is_strict_and_alone_on_standard_output(call):
    _, out, err = call("check", shipped.examples()["prototype-geogrid"], "--json")
    results = json.loads(out, parse_constant=pytest.fail)
    assert (results["format"], results["passed"], results["complete"]) == (1, False, False)
    assert {"checks", "reliability", "not_checked", "runs", "effects", "warnings"} <= results.keys()
    assert "warning: Prototype" in err


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("friction_angle: 38", "frictoin_angle: 38", ["frictoin_angle", "Did you mean 'friction_angle'"]),
        ("length: 4.41", "height: 4.41", ["height", "twice|repeated"]),
        ("height: 6.3", "height: 6.3 kPa", ["height", "kPa"]),
        ("height: 6.3", "height: .nan", ["height", "number"]),
        ("depth: 6.1", "depth: 6.6", ["depth", "base"]),
        ("0.4, product: HDPE", "0.4, product: HDEP", ["product", "Did you mean 'HDPE'"]),
        ("unit_weight: 20.4", "unit_weight: 125", ["unit_weight", "pcf"]),
        ("format: 1", "format: 2", ["format", "newer"]),
    ],
)
def test_bad_input_exits_2_with_file_line_key_and_remedy(call, tmp_path, old, new, words):
    file = write(tmp_path, PROTOTYPE.replace(old, new))
    line = PROTOTYPE[: PROTOTYPE.index(old)].count("\n") + 1
    status, out, err = call("check", file)
    assert (status, out) == (2, "")
    assert f"wall.yaml:{line}:" in err
    for word in words:
        assert any(choice in err for choice in word.split("|"))


def test_a_layer_short_of_the_failure_plane_is_a_failed_check(call, tmp_path):
    status, out, _ = call("check", write(tmp_path, PROTOTYPE.replace("length: 4.41", "length: 2")), "--json")
    top = next(row for row in json.loads(out)["checks"] if (row["limit_state"], row["layer"]) == ("pullout", 10))
    assert (status, top["passed"], top["cdr"]) == (1, False, 0)
    assert "does not reach" in top["note"]


def test_check_runs_no_notebook_and_loads_no_heavy_library(tmp_path):
    (tmp_path / "mine.ipynb").write_text("not even a notebook")
    file = write(tmp_path, PROTOTYPE + "notebooks: [mine.ipynb]\n")
    heavy = "{'pandas', 'matplotlib', 'scipy.stats', 'nbformat', 'papermill'}"
    script = (
        "import atexit, sys; from mse_rel.cli import main;"
        f"atexit.register(lambda: print('loaded', sorted({heavy} & sys.modules.keys()))); main()"
    )
    done = subprocess.run([sys.executable, "-c", script, "check", file], capture_output=True, encoding="utf-8")
    assert done.returncode == 1
    assert "loaded []" in done.stdout


def test_a_console_that_cannot_show_greek_still_gets_the_verdict(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    done = run("check", shipped.examples()["prototype-geogrid"])
    assert (done.returncode, "Verdict: Fails" in done.stdout) == (1, True)


@pytest.mark.parametrize("example", shipped.examples())
def test_new_writes_a_file_that_loads_with_the_example_s_inputs(call, tmp_path, example):
    file = tmp_path / "jobs" / "mine.yaml"
    assert call("new", file, "--like", example)[0] == 0
    assert file.read_text(encoding="utf-8").startswith("# A project for mse-rel")
    assert mse_rel.load(file).inputs == mse_rel.load(example).inputs


def test_new_overwrites_neither_a_project_nor_a_table(call, tmp_path):
    file = write(tmp_path, "mine")
    assert call("new", file)[0] == 2
    table = write(tmp_path, "my runs", "soil-nail-runs.csv")
    assert call("new", tmp_path / "nails.yaml", "--like", "soil-nail")[0] == 0
    assert (file.read_text(), table.read_text()) == ("mine", "my runs")
    assert len(mse_rel.load(tmp_path / "nails.yaml").sections[0].experiments.runs.rows) == 8


def test_an_unknown_example_or_format_is_refused(call, tmp_path):
    status, _, err = call("new", tmp_path / "a.yaml", "--like", "sr81")
    assert (status, "Did you mean 'sr18'" in err) == (2, True)
    status, _, err = call("report", write(tmp_path, BARE), "--formats", "html,pfd")
    assert (status, "pfd" in err) == (2, True)


def test_previous_must_name_results(call, tmp_path):
    file = write(tmp_path, BARE)
    assert call("report", file, "-o", tmp_path / "out", "--previous", tmp_path)[0] == 2
    write(tmp_path, "[1, 2]", "results.json")
    status, _, err = call("report", file, "-o", tmp_path / "out", "--previous", tmp_path)
    assert (status, "not a results file" in err) == (2, True)
    assert not (tmp_path / "out").exists()


def test_notebooks_are_copied_and_an_edited_one_is_kept(call, tmp_path):
    mine = write(tmp_path, "mine", "summary.ipynb")
    _, out, _ = call("notebooks", tmp_path)
    assert mine.read_text() == "mine"
    assert "Kept your" in out
    assert {file.stem for file in tmp_path.iterdir()} == set(shipped.notebooks())


def test_an_unedited_copy_from_an_earlier_release_gives_way_to_the_stock_notebook(tmp_path):
    stock = shipped.notebooks()["summary"]
    earlier = write(tmp_path, stock.read_text(encoding="utf-8").replace("Summary", "Old summary"), "earlier.ipynb")
    copy = write(tmp_path, stamped_copy(earlier), "summary.ipynb")
    assert not is_edited(copy, stock)
    assert is_edited(earlier, stock)
    assert is_edited(write(tmp_path, stamped_copy(earlier).replace("Old", "My"), "summary.ipynb"), stock)


def test_schema_describes_the_project_file(call):
    assert "sections" in json.loads(call("schema")[1])["properties"]


def test_verify_finds_no_unexplained_difference_and_writes_its_table(call, tmp_path):
    status, out, _ = call("verify", "-o", tmp_path)
    with (tmp_path / "verification.csv").open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    assert status == 0, out
    assert {row["example"] for row in rows} == set(shipped.examples())
    assert all(row["note"] for row in rows if row["agrees"] == "False")
    assert sum(row["agrees"] == "True" for row in rows) > 850
    assert (tmp_path / "verification.pdf").read_bytes().startswith(b"%PDF")
