"""Whatever goes wrong in a later run, the earlier package stays as it was."""

import signal
import subprocess
import sys
import time

import pytest
from office import BARE, command, contents, pages, run, write, write_notebook

import mse_rel


@pytest.fixture(scope="module")
def good(tmp_path_factory):
    """Two reports of one project into one folder at the same moment, and a third elsewhere."""
    folder = tmp_path_factory.mktemp("good")
    file = write(folder, BARE)
    reports = [
        subprocess.Popen(
            command("report", file, "-o", folder / out), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        for out in ("out", "out", "other")
    ]
    assert [report.wait(300) for report in reports] == [0, 0, 0]
    return folder


def test_a_fixed_date_gives_the_same_pdf(good):
    assert (good / "out" / "package.pdf").read_bytes() == (good / "other" / "package.pdf").read_bytes()
    assert contents(good / "out").keys() == contents(good / "other").keys()


def test_by_others_stands_on_the_cover_and_in_the_checklist(good):
    text = pages(good / "out" / "package.pdf")
    assert "By others" in text[0]
    assert "Global stability By others" in next(page for page in text if "Checklist of" in page)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("import sys; sys.exit(0)", "exit"),
        ("import os; os._exit(1)", "kernel"),
        ("import time; time.sleep(600)", "5 s"),
    ],
)
def test_a_bad_cell_is_named(good, tmp_path, cell, cause):
    before = contents(good / "out")
    write_notebook(tmp_path / "summary.ipynb", "project = None", cell)
    done = run("report", write(tmp_path, BARE), "-o", good / "out", "--timeout", 5)
    assert done.returncode == 3
    last = done.stderr[done.stderr.index("error:") :]
    assert "summary.ipynb" in last
    assert "cell 2" in last
    assert cause in last
    assert "Traceback" not in done.stderr
    assert contents(good / "out") == before


@pytest.mark.skipif(sys.platform == "win32", reason="a signal cannot be sent to one process")
def test_ctrl_c(good, tmp_path):
    before = contents(good / "out")
    write_notebook(
        tmp_path / "summary.ipynb", "project = None", "open('started', 'w').close(); import time; time.sleep(600)"
    )
    report = subprocess.Popen(
        command("report", write(tmp_path, BARE), "-o", good / "out"),
        stderr=subprocess.PIPE,
        encoding="utf-8",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not (tmp_path / "started").exists() and report.poll() is None:
        time.sleep(0.1)
    report.send_signal(signal.SIGINT)
    message = report.communicate(timeout=60)[1]
    assert report.returncode == 3
    assert "summary.ipynb" in message.splitlines()[-1]
    assert "cell 2" in message
    assert contents(good / "out") == before


def test_a_changed_project_is_the_one_that_is_reported(tmp_path):
    write_notebook(tmp_path / "mine.ipynb", "import mse_rel\nprint('length', mse_rel.load(project).sections[0].length)")
    project = mse_rel.load(write(tmp_path, BARE + "notebooks: [mine.ipynb]\n")).replace({"sections.A.length": 2.5})
    results = mse_rel.build_package(project, tmp_path / "out", formats=["html"])
    html = (tmp_path / "out" / "package.html").read_text(encoding="utf-8")
    assert not results.passed
    assert "length 2.5" in html
    assert "Minimum length is not met" in html
    assert not (tmp_path / "out" / "package.pdf").exists()
