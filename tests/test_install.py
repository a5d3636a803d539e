"""The product as installed from a wheel or from git, away from the checkout, in a path with spaces and accents."""

import json
import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from office import pages

ROOT = Path(__file__).parents[1]
STUDIES = {"sr18": "SR-18", "prototype-geogrid": "Prototype", "steel-strip": "Steel strip", "soil-nail": ""}


def call(*arguments, cwd=None):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(list(map(str, arguments)), capture_output=True, encoding="utf-8", cwd=cwd, env=environment)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def environment_in(folder, with_pip):
    venv.create(folder, with_pip=with_pip)
    return folder / ("Scripts" if os.name == "nt" else "bin")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The wheel in an environment of its own, which borrows this one's copies of the dependencies."""
    folder = tmp_path_factory.mktemp("wheel") / "bureau d'études é"
    call(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    scripts = environment_in(folder / "env", with_pip=False)
    python = scripts / Path(sys.executable).name
    call(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index", *folder.glob("*.whl"))
    packages = call(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))").strip()
    Path(packages, "dependencies.pth").write_text(sysconfig.get_path("purelib"), encoding="utf-8")
    assert str(folder) in call(python, "-c", "import mse_rel.shipped as s; print(s.NOTEBOOKS)", cwd=folder)
    return folder, scripts / "mse-rel"


def report(folder, program, example, quick):
    file = folder / f"{example}.yaml"
    call(program, "new", file.name, "--like", example, cwd=folder)
    if quick and example == "soil-nail":
        text = file.read_text(encoding="utf-8")
        file.write_text(text[: text.index("  - name:", text.index("  - name:") + 1)], encoding="utf-8")
    call(program, "report", file.name, cwd=folder)
    package = folder / "reports" / example
    assert json.loads((package / "results.json").read_bytes())["checks"]
    assert f"Case study: {STUDIES[example]}" in " ".join(pages(package / "package.pdf"))
    assert "<math" in (package / "package.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("example", STUDIES)
def test_the_wheel_reports_each_case_study(installed, example):
    report(*installed, example, quick=True)


@pytest.mark.slow
def test_an_install_from_git_brings_all_that_it_needs(tmp_path):
    scripts = environment_in(tmp_path / "mon bureau é", with_pip=True)
    call(scripts / "python", "-m", "pip", "install", f"git+{ROOT.as_uri()}")
    for example in STUDIES:
        report(tmp_path, scripts / "mse-rel", example, quick=False)
