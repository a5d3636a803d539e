"""Timing and reporting shared by the benchmarks."""

import time
from collections.abc import Callable


def best_time(work: Callable[[], object], repeats: int = 3) -> float:
    """The shortest wall-clock time of several runs, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def report(what: str, value: float, at_least: float | None = None, at_most: float | None = None) -> None:
    """Print a measured figure beside its goal."""
    goal = ""
    if at_least is not None:
        goal = f"goal at least {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    if at_most is not None:
        goal = f"goal at most {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    print(f"{what:<78}{value:>10.4g}  {goal}", flush=True)
