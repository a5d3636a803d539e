"""What a release stored must open in every later one. Its numbers are no reference: a result may be corrected."""

import json
from pathlib import Path

import pytest

import mse_rel
from mse_rel.analysis.results import Analysis
from mse_rel.report.revisions import changed_inputs, governing, read_previous

FOLDERS = sorted(Path(__file__).with_name("stored").iterdir())
TABLES = ("checks", "reliability", "not_checked", "runs", "effects")


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_a_stored_project_and_its_results_open_whole(folder):
    stored = read_previous(folder)
    current = json.loads(Analysis(mse_rel.load(folder / "wall.yaml")).as_json())
    assert [change for change in changed_inputs(stored, current) if change[1] is not None] == []
    assert governing(stored).keys() <= governing(current).keys()
    assert stored.keys() <= current.keys()
    for table in TABLES:
        assert stored[table][0].keys() <= current[table][0].keys()
