"""Makes runs: one here and now, or many in parallel and through the cache."""

import os
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, closing
from pathlib import Path

from mse_rel.fem import cache
from mse_rel.fem.cut import NailedCut
from mse_rel.fem.grid import lay_out
from mse_rel.fem.result import Run

CONNECTION_SECONDS = 10
WORKER_WAIT_SECONDS = 60

Job = tuple[NailedCut, bool]


class CannotRun(ValueError):
    """The workers asked for cannot take the runs."""


def run(cut: NailedCut, stage_safety: bool = False) -> Run:
    """Dig the cut lift by lift, then reduce its strength; with `stage_safety`, do that after every lift."""
    from threadpoolctl import threadpool_limits

    from mse_rel.fem.excavation import excavate

    # One thread is the fastest on matrices of this size, and gives the same rounding in every worker.
    with threadpool_limits(1):
        return excavate(cut, stage_safety)


def run_all(
    cuts: Sequence[NailedCut],
    stage_safety: bool | Sequence[bool] = False,
    *,
    workers: int | None = None,
    progress: Callable[[int, int], None] | None = None,
    cache_directory: Path | None = None,
) -> list[Run]:
    """A run for each cut, in order. `stage_safety` is one flag for all, or one for each.

    `progress(done, total)` is called once the cache has been read, and again as each run ends.
    """
    flags = [stage_safety] * len(cuts) if isinstance(stage_safety, bool) else stage_safety
    asked = list(zip(cuts, flags, strict=True))
    for cut in cuts:
        lay_out(cut)
    folder = cache.default_folder() if cache_directory is None else Path(cache_directory)
    runs = {index: found for index, job in enumerate(asked) if (found := cache.load(folder, *job))}
    waiting: dict[str, list[int]] = {}
    for index, cut in enumerate(cuts):
        if index not in runs:
            waiting.setdefault(cache.key(cut, False), []).append(index)
    jobs = {name: (cuts[same[0]], any(flags[index] for index in same)) for name, same in waiting.items()}

    report = progress or (lambda done, total: None)
    report(len(runs), len(cuts))
    if jobs:
        longest_first = sorted(jobs.items(), key=lambda item: (not item[1][1], item[1][0].element_size))
        address = os.environ.get("MSE_REL_DASK", "").strip()
        with closing(_on_dask(longest_first, address) if address else _on_joblib(longest_first, workers)) as finished:
            for name, result in finished:
                cache.store(folder, *jobs[name], result)
                for index in waiting[name]:
                    runs[index] = result if flags[index] else cache.without_stage_safety(result)
                report(len(runs), len(cuts))
    return [runs[index] for index in range(len(cuts))]


def _named_run(name: str, job: Job) -> tuple[str, Run]:
    return name, run(*job)


def _on_joblib(jobs: list[tuple[str, Job]], workers: int | None) -> Generator[tuple[str, Run], None, None]:
    import joblib

    backend, configured = joblib.parallel.get_active_backend()
    count = _requested_workers(workers) or configured or joblib.cpu_count(only_physical_cores=True)
    if isinstance(backend, joblib.parallel.LokyBackend):
        count = min(joblib.effective_n_jobs(count), len(jobs))
    calls = [joblib.delayed(_named_run)(*job) for job in jobs]
    if backend.supports_return_generator:
        yield from joblib.Parallel(count, return_as="generator_unordered", batch_size=1, pre_dispatch="all")(calls)
    else:
        batch = joblib.effective_n_jobs(count)
        for start in range(0, len(calls), batch):
            yield from joblib.Parallel(count)(calls[start : start + batch])


def _requested_workers(workers: int | None) -> int | None:
    text = os.environ.get("MSE_REL_WORKERS", "").strip()
    if workers is None and text:
        if not text.isdecimal() or int(text) < 1:
            raise CannotRun(f"MSE_REL_WORKERS must be a whole number of 1 or more, not {text!r}.")
        return int(text)
    if workers is not None and workers < 1:
        raise CannotRun(f"The number of workers must be 1 or more, not {workers}.")
    return workers


def _on_dask(jobs: list[tuple[str, Job]], address: str) -> Generator[tuple[str, Run], None, None]:
    # Not through joblib, which keeps the work at home when a cluster has a single thread.
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise CannotRun("MSE_REL_DASK is set, but Dask is not installed. Run: pip install 'mse-rel[dask]'") from None
    with ExitStack() as stack:
        try:
            client = stack.enter_context(Client(address, timeout=CONNECTION_SECONDS))
            client.wait_for_workers(1, timeout=WORKER_WAIT_SECONDS)
        except (OSError, ValueError) as error:
            raise CannotRun(f"No Dask cluster with a worker answers at MSE_REL_DASK={address}: {error}") from error
        # A worker with another solver would have its results cached under this one's version.
        try:
            versions = set(client.run(_solver_version).values())
        except (ImportError, AttributeError):
            versions = set()
        if versions != {_solver_version()}:
            raise CannotRun(f"The workers at MSE_REL_DASK={address} need this same version of mse-rel.")
        for future in as_completed([client.submit(_named_run, *job, pure=False) for job in jobs]):
            yield future.result()


def _solver_version() -> int:
    return cache.SOLVER_VERSION
