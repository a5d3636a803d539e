import subprocess
import sys

import matplotlib
import nbformat
import pytest

from mse_rel import shipped
from mse_rel.mse import LIMIT_STATES as MSE
from mse_rel.nail import LIMIT_STATES as NAIL

NOTEBOOKS = shipped.notebooks()
_FINITE_ELEMENTS = {"finite_element", "soil_nail_study"}


def test_each_limit_state_has_a_notebook():
    assert {f"mse_{state.name}" for state in MSE} | {f"nail_{state.name}" for state in NAIL} <= NOTEBOOKS.keys()


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_is_stored_without_outputs(name):
    notebook = nbformat.read(NOTEBOOKS[name], 4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)


@pytest.mark.parametrize("name", sorted(NOTEBOOKS.keys() - _FINITE_ELEMENTS))
def test_a_notebook_runs_alone_from_any_folder(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")
    namespace = {}
    for cell in nbformat.read(NOTEBOOKS[name], 4).cells:
        if cell.cell_type == "code":
            exec(cell.source, namespace)
    assert "mse_rel" in namespace


@pytest.mark.slow
@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_runs_alone_in_a_kernel(name, tmp_path):
    arguments = [sys.executable, "-m", "papermill", NOTEBOOKS[name], tmp_path / "out.ipynb", "--cwd", shipped.NOTEBOOKS]
    subprocess.run(arguments, check=True, capture_output=True)
    assert any(cell.get("outputs") for cell in nbformat.read(tmp_path / "out.ipynb", 4).cells)
