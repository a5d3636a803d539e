import subprocess
import sys
from dataclasses import asdict, replace
from functools import cache as remember

import joblib
import numpy as np
import pytest
from nailed_cuts import small_wall, stratum

from mse_rel.fem import CannotRun, cache, run, run_all, study

CUTS = [small_wall(), small_wall(surcharge=10)]
computed = remember(run)


def assert_same(runs, cuts, stage_safety=False):
    np.testing.assert_equal([asdict(result) for result in runs], [asdict(computed(cut, stage_safety)) for cut in cuts])


@pytest.fixture
def made(monkeypatch):
    """The cuts that reach the solver."""
    cuts = []
    monkeypatch.setattr(study, "run", lambda cut, stage_safety: cuts.append(cut) or computed(cut, stage_safety))
    return cuts


def test_a_second_study_comes_whole_from_the_cache(made, tmp_path):
    cuts = [*CUTS, small_wall(strata=[stratum(cohesion=2, friction_angle=0)])]
    counts = []
    run_all(cuts, progress=lambda *count: counts.append(count))
    assert_same(run_all(cuts, progress=lambda *count: counts.append(count)), cuts)
    assert made == cuts
    assert counts == [(0, 3), (1, 3), (2, 3), (3, 3), (3, 3)]
    assert [entry.suffix for entry in (tmp_path / "cache").iterdir()] == [".run"] * 3


@pytest.mark.filterwarnings("ignore:.*tasks")
def test_an_interrupted_study_resumes(made):
    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_all(CUTS, progress=interrupt)
    assert_same(run_all(CUTS), CUTS)
    assert made == CUTS


def test_a_run_with_stage_safety_serves_one_without(made):
    with_stages, without = run_all([CUTS[0], CUTS[0]], [True, False])
    assert_same([with_stages], CUTS[:1], stage_safety=True)
    assert_same([without, *run_all(CUTS[:1])], [CUTS[0]] * 2)
    assert len(made) == 1


def test_a_run_without_stage_safety_does_not_serve_one_with(made):
    run_all(CUTS[:1])
    assert_same(run_all(CUTS[:1], True), CUTS[:1], stage_safety=True)


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data[:99] + bytes([data[99] ^ 1]) + data[100:]]
)
def test_a_damaged_entry_is_computed_again(made, tmp_path, damage):
    run_all(CUTS[:1], cache_directory=tmp_path)
    (entry,) = tmp_path.glob("*.run")
    entry.write_bytes(damage(entry.read_bytes()))
    for _ in range(2):
        assert_same(run_all(CUTS[:1], cache_directory=tmp_path), CUTS[:1])
    assert len(made) == 2


def test_an_unwritable_cache_loses_nothing(made, tmp_path):
    (tmp_path / "file").touch()
    assert_same(run_all(CUTS, cache_directory=tmp_path / "file" / "cache"), CUTS)


def test_the_key_follows_the_inputs_and_the_solver(monkeypatch):
    cut = small_wall(mesh_size=None)
    key = cache.key(cut, False)
    assert cache.key(replace(cut, height=np.float64(4), mesh_size=0.2, base_depth=4), False) == key
    assert cache.key(replace(cut, strata=[stratum(cohesion=5.000001)]), False) != key
    monkeypatch.setattr(cache, "SOLVER_VERSION", cache.SOLVER_VERSION + 1)
    assert cache.key(cut, False) != key


def test_two_workers_give_the_same_runs():
    assert_same(run_all(CUTS, workers=2), CUTS)


@pytest.mark.parametrize("text", ["0", "-1", "many", "1.5"])
def test_a_bad_worker_count_is_named(monkeypatch, text):
    monkeypatch.setenv("MSE_REL_WORKERS", text)
    with pytest.raises(CannotRun, match="MSE_REL_WORKERS"):
        run_all(CUTS)


@pytest.mark.parametrize("streams", [True, False])
def test_an_enclosing_joblib_backend_takes_the_runs(made, monkeypatch, streams):
    class Counting(joblib.parallel.ThreadingBackend):
        supports_return_generator = streams
        workers = 0

        def configure(self, n_jobs=1, *args, **kwargs):
            self.workers = n_jobs
            return super().configure(n_jobs, *args, **kwargs)

    monkeypatch.delenv("MSE_REL_WORKERS")
    backend = Counting()
    with joblib.parallel_config(backend=backend, n_jobs=3):
        assert_same(run_all(CUTS), CUTS)
    assert backend.workers == 3


def test_a_dask_cluster_takes_the_runs(monkeypatch):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        monkeypatch.setenv("MSE_REL_DASK", cluster.scheduler_address)
        assert_same(run_all(CUTS), CUTS)
        assert cluster.workers[0].state.executed_count == 2


def test_missing_dask_names_the_extra(monkeypatch):
    monkeypatch.setenv("MSE_REL_DASK", "unused")
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(CannotRun, match=r"mse-rel\[dask\]"):
        run_all(CUTS)


def test_a_silent_scheduler_is_named(monkeypatch):
    def refuse(address, timeout):
        raise OSError("timed out")

    monkeypatch.setattr(pytest.importorskip("distributed"), "Client", refuse)
    monkeypatch.setenv("MSE_REL_DASK", "unused")
    with pytest.raises(CannotRun, match="MSE_REL_DASK=unused: timed out"):
        run_all(CUTS)


def test_importing_loads_no_solver():
    code = "import sys, mse_rel.fem; sys.exit(bool({'scipy.sparse', 'joblib'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
