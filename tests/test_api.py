import pytest
from office import shown

import mse_rel


def test_the_public_names():
    assert set(mse_rel.__all__) == {
        "Project", "ProjectError", "Results", "analyse", "build_package", "chapter", "load", "solve",
    }  # fmt: skip
    assert all(getattr(mse_rel, name) for name in mse_rel.__all__)
    assert callable(mse_rel.reliability.form)


def test_a_study_changes_one_input_and_leaves_the_original():
    project = mse_rel.load("sr18")
    looser = mse_rel.analyse(project.replace({"soils.backfill.friction_angle": 40}))
    results = mse_rel.analyse(project)
    loads = [each.checks.query("limit_state == 'rupture'").load for each in (looser, results)]
    # The load is proportional to Ka = tan²(45° − φ/2): 0.21744 at 40°, and 0.15517 at 47°.
    assert list(loads[0] / loads[1]) == pytest.approx([0.21744 / 0.15517] * 37, rel=1e-4)
    assert (results.passed, results.complete) == (True, False)
    assert set(results.reliability.understanding) == {"none", "high", "typical", "low"}
    assert "bearing" in set(results.not_checked.limit_state)


def test_a_frame_with_no_rows_keeps_its_columns():
    frame = mse_rel.analyse(mse_rel.load("gec11-e1")).reliability
    assert frame.empty
    assert "beta" in frame.columns


def test_projects_and_results_show_in_jupyter():
    project = mse_rel.load("prototype-geogrid")
    assert "<img" in project._repr_mimebundle_()["text/html"]
    assert "schedule of reinforcement" in shown(project)
    assert "Soil failure is not met" in shown(mse_rel.analyse(project))


def test_mistakes_are_named():
    with pytest.raises(TypeError, match=r"mse_rel\.load"):
        mse_rel.analyse("parameters/sr18.yaml")
    with pytest.raises(mse_rel.ProjectError, match="Wall D"):
        mse_rel.chapter("mse_rupture", "sr18", "Wall E").verdict()
    with pytest.raises(ValueError, match="mse_rupture"):
        mse_rel.chapter("rupture", "sr18").verdict()
