"""The package against the stock notebook commands, `check` against its imports, and growth with sections."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
from measure import best_time, report

import mse_rel
from mse_rel import shipped
from mse_rel.analysis.results import Analysis
from mse_rel.report.outline import Entry, outline

SR18 = shipped.examples()["sr18"]


def run(*arguments: object) -> tuple[float, float]:
    """Seconds, and the peak megabytes of the process and all that it starts."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        try:
            peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(recursive=True)]))
            process.wait(0.2)
        except psutil.Error:
            continue
    if process.returncode:
        raise SystemExit(f"{arguments} exited with {process.returncode}")
    return time.perf_counter() - start, peak / 1e6


def package(file: Path, folder: Path, repeats: int = 1) -> tuple[float, float]:
    return min(run("-m", "mse_rel", "report", file, "-o", folder / file.stem) for _ in range(repeats))


def stock_commands(folder: Path) -> float:
    """papermill and nbconvert on each notebook of the package, with the same parameters: HTML alone."""
    total, executed = 0.0, folder / "executed.ipynb"
    for entry in [*outline(Analysis(mse_rel.load(SR18)), False), Entry("appendix")]:
        parameters = ["-r", "project", SR18, *(["-r", "section", entry.section] if entry.section else [])]
        total += run("-m", "papermill", shipped.notebooks()[entry.notebook], executed, *parameters)[0]
        total += run("-m", "nbconvert", "--to", "html", executed)[0]
    return total


def long_wall(folder: Path, sections: int) -> Path:
    """Wall D, a little higher at each station."""
    text = SR18.read_text(encoding="utf-8").partition("  - name: Wall C")[0]
    text += "".join(
        f"  - {{name: S{n}, like: Wall D, station: {10 * n} m, height: {6.1 + n / 500:.3f}, length: 4.6}}\n"
        for n in range(1, sections)
    )
    file = folder / f"wall-{sections}.yaml"
    file.write_text(text, encoding="utf-8")
    return file


def published_nail_wall(folder: Path) -> Path:
    project = mse_rel.load("soil-nail").replace({"sections.1": None})
    project.write(folder / "published-runs.yaml")
    return folder / "published-runs.yaml"


def main() -> None:
    def quiet(*arguments: str) -> None:
        subprocess.run([sys.executable, *arguments], capture_output=True, check=True)

    imports = best_time(lambda: quiet("-c", "import numpy, pandas, scipy.stats"), 7)
    checked = best_time(lambda: quiet("-m", "mse_rel", "check", str(SR18)), 7)
    report("check of sr18 over importing numpy, pandas and scipy.stats", checked / imports, at_most=1.2)

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        os.environ["MSE_REL_CACHE"] = str(folder / "cache")
        seconds, memory = package(SR18, folder, 2)
        report("sr18 package, seconds", seconds)
        report("sr18 package, peak MB over all processes", memory, at_most=1000)
        nails = package(published_nail_wall(folder), folder, 2)[0]
        report("soil nail package from the published runs, over sr18's", nails / seconds, at_most=2)
        package(shipped.examples()["soil-nail"], folder)
        whole = package(shipped.examples()["soil-nail"], folder, 2)[0]
        report("the same with its finite-element section, from the cache, over sr18's", whole / seconds, at_most=2)
        report("sr18 as HTML and PDF, over the stock commands to HTML", seconds / stock_commands(folder), at_most=0.4)
        one, ten, hundred = (package(long_wall(folder, count), folder) for count in (1, 10, 100))
        report("10 sections over 1, time", ten[0] / one[0], at_most=8)
        report("100 sections over 10, time", hundred[0] / ten[0], at_most=8)
        report("100 sections, seconds", hundred[0])
        report("100 sections, peak MB over all processes", hundred[1], at_most=2000)


if __name__ == "__main__":
    main()
