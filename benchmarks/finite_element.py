"""Speed of the finite-element runs. The comparison with xslope needs `pip install 'xslope[fem]'`.

Pass the path of another Python if xslope is installed there instead.
"""

import os
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import psutil
from measure import best_time, report

from mse_rel.fem import run_all

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from fem_slope import slope_safety  # noqa: E402
from nailed_cuts import paper_runs, paper_wall  # noqa: E402

# The same slope, element type and number of elements, with xslope's own defaults and a bracket of 0.01.
XSLOPE = """
import time
from xslope.fem import build_fem_data, solve_ssrm
from xslope.mesh import build_mesh_from_polygons
outline = {"coords": [(0, 0), (32, 0), (12, 10), (0, 10)], "mat_id": 0}
soil = dict(name="soil", gamma=20, c=10, phi=20, E=1e5, nu=0.3, option="mc", u="none")
model = build_fem_data({"materials": [soil], "gamma_water": 9.81}, build_mesh_from_polygons([outline], 1.0, "quad8"))
start = time.perf_counter()
factor = solve_ssrm(model, F_min=1, F_max=2, tolerance=0.01, capture_failure_state=False)["FS"]
print(factor, time.perf_counter() - start)
"""


def slope(python: str) -> None:
    ours = best_time(slope_safety)
    report("Griffiths and Lane: factor of safety", slope_safety())
    report("Griffiths and Lane: seconds", ours)
    one_thread = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONUTF8": "1"}
    other = subprocess.run([python, "-c", XSLOPE], capture_output=True, encoding="utf-8", env=one_thread, check=False)
    if other.returncode:
        print(f"xslope did not run, so there is no ratio: {other.stderr.strip().splitlines()[-1:]}")
        return
    factor, seconds = map(float, other.stdout.split()[-2:])
    report("Griffiths and Lane: xslope's factor of safety", factor)
    report("Griffiths and Lane: xslope's time over ours", seconds / ours, at_least=3)


def peak_worker_memory(stop: threading.Event, peaks: list[int]) -> None:
    while not stop.wait(0.2):
        peaks += [child.memory_info().rss for child in psutil.Process().children()]


def study(folder: Path) -> None:
    cuts = [paper_wall(soil=soil) for soil, _, _ in paper_runs()] + [paper_wall()]

    def nine_runs(workers: int) -> float:
        return best_time(lambda: run_all(cuts, workers=workers, cache_directory=folder / str(workers)), repeats=1)

    one = nine_runs(1)
    stop, peaks = threading.Event(), [0]
    watcher = threading.Thread(target=peak_worker_memory, args=(stop, peaks), daemon=True)
    watcher.start()
    two = nine_runs(2)
    stop.set()
    watcher.join()
    cached = nine_runs(2)
    report("Nine runs on one worker: seconds", one)
    report("Nine runs on two workers: seconds", two)
    report("Nine runs: one worker's time over two workers'", one / two, at_least=1.6)
    report("Nine runs: a worker's peak memory, GB", max(peaks) / 1e9, at_most=1)

    command = [Path(sys.executable).with_name("mse-rel"), "report", ROOT / "parameters" / "sr18.yaml", "-o", folder]
    builds = []
    package = best_time(lambda: builds.append(subprocess.run(command, capture_output=True, check=False)), repeats=2)
    if not any(folder.rglob("*.html")):
        sys.exit(f"The sr18 package did not build: {builds[-1].stderr.decode(errors='replace')}")
    report("Nine runs on two workers: time over the sr18 package's", two / package, at_most=15)
    report("Nine cached runs: time over the sr18 package's", cached / package, at_most=0.1)


if __name__ == "__main__":
    os.environ.pop("MSE_REL_DASK", None)
    slope(sys.argv[1] if len(sys.argv) > 1 else sys.executable)
    with tempfile.TemporaryDirectory() as temporary:
        study(Path(temporary))
