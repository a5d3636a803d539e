"""Runs the joined notebook, and turns every way in which a cell can end badly into a clear error."""

import logging
import os
import signal
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from copy import deepcopy
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from jupyter_core.utils import run_sync
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from papermill.clientwrap import PapermillNotebookClient
from papermill.engines import NotebookExecutionManager

from mse_rel.report.execution.joining import ORIGIN, NotebookError, NotebookRun, describe, join
from mse_rel.report.execution.kernel import OwnKernel, private_kernel

RUNS_PER_KERNEL = 50
_MOST_KERNELS = 3  # Each holds the whole analysis.
_START_TIMEOUT = 120
_SILENT = logging.Logger(__name__, level=logging.CRITICAL)


def execute(
    runs: Sequence[NotebookRun],
    *,
    cwd: Path,
    environment: Mapping[str, str],
    timeout: float,
    progress: Callable[[int, int, str], None],
) -> NotebookNode:
    """Run the notebooks and return them as one, in order, with their outputs.

    `environment` is added to this process's own, and `timeout` is the seconds that one cell may take. `progress` gets
    the runs begun, their total and the label of the one that starts; and once more, with no label, at the end.
    Ctrl-C and SIGTERM raise a KeyboardInterrupt that names the cell.
    """
    notebook, started, one_at_a_time = join(runs), count(), threading.Lock()

    def on_run(run: int) -> None:
        with one_at_a_time:
            progress(next(started), len(runs), runs[run].label)

    shares = _shares(notebook, runs)
    with ExitStack() as stack:
        kernels = [stack.enter_context(private_kernel()) for _ in shares]
        stop = stack.enter_context(_interruptions([kernel for kernel, _ in kernels]))
        jobs = [
            partial(_run, _Client(share, kernel, timeout, stop, on_run), folder, cwd, environment)
            for share, (kernel, folder) in zip(shares, kernels, strict=True)
        ]
        with ThreadPoolExecutor() as pool:
            others = [pool.submit(job) for job in jobs[1:]]
            jobs[0]()
            for other in others:
                other.result()
    if stop.error:
        raise stop.error
    notebook.cells = [cell for share in shares for cell in share.cells]
    notebook.metadata = shares[0].metadata
    progress(len(runs), len(runs), "")
    return notebook


def _shares(notebook: NotebookNode, runs: Sequence[NotebookRun]) -> list[NotebookNode]:
    """A long package is divided among kernels. A user's own notebooks stay in the last, and so run in order."""
    stock = next((place for place, run in enumerate(runs) if run.optional_parameters), len(runs))
    kernels = max(1, min(stock // RUNS_PER_KERNEL, os.cpu_count() or 1, _MOST_KERNELS))
    shares = [NotebookNode(notebook, metadata=deepcopy(notebook.metadata), cells=[]) for _ in range(kernels)]
    for cell in notebook.cells:
        shares[min(cell.metadata[ORIGIN].run * kernels // max(stock, 1), kernels - 1)].cells.append(cell)
    return shares


class _Stop:
    """The first failure or interruption ends every kernel, and is the one that is reported."""

    def __init__(self, kernels: Sequence[OwnKernel]) -> None:
        self.kernels, self.is_interrupted = kernels, False
        self.error: BaseException | None = None

    def __bool__(self) -> bool:
        return self.is_interrupted or self.error is not None

    def end_all(self) -> None:
        for kernel in self.kernels:
            kernel.end()


def _run(client: "_Client", folder: Path, cwd: Path, environment: Mapping[str, str]) -> None:
    # A user's IPython profile or plotting backend must not change the package.
    variables = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    variables |= {"IPYTHONDIR": str(folder), **environment}
    log_file, kernel, stop = folder / "kernel.log", client.kernel, client.stop
    try:
        with log_file.open("wb") as log:
            client.execute(cwd=str(cwd), env=variables, stdout=log, stderr=log)
    except Exception as error:
        if not stop:
            cause = _cause(error, client, log_file)
            stop.error = NotebookError(f"{client.place()}: {cause}") if cause else error
            stop.end_all()
    finally:
        kernel.end()
        if client.kc:
            client.kc.stop_channels()
        if kernel.has_kernel:
            run_sync(kernel.shutdown_kernel)(now=True)
    if stop.is_interrupted and stop.error is None:
        stop.error = KeyboardInterrupt(f"{client.place()}: interrupted.")


class _CellError(Exception):
    pass


class _Client(PapermillNotebookClient):
    def __init__(
        self,
        notebook: NotebookNode,
        kernel: OwnKernel,
        timeout: float,
        stop: _Stop,
        on_run: Callable[[int], None],
    ) -> None:
        super().__init__(
            NotebookExecutionManager(notebook, progress_bar=False, autosave_cell_every=0),
            km=kernel,
            log=_SILENT,
            timeout_func=lambda cell: timeout,
            startup_timeout=_START_TIMEOUT,
            iopub_timeout=_START_TIMEOUT,
            record_timing=False,
            on_cell_executed=_refuse_failure,
        )
        self.kernel, self.limit, self.stop, self.on_run = kernel, timeout, stop, on_run
        self.current: NotebookNode | None = None

    def place(self) -> str:
        return describe(self.current) if self.current else "Starting Python for the notebooks"

    def papermill_execute_cells(self) -> None:
        # papermill's own loop takes an exit for a success, and stamps every cell with the time.
        run = None
        for index, cell in enumerate(self.nb.cells):
            if self.stop:
                raise InterruptedError
            if cell.metadata[ORIGIN].run != run:
                run = cell.metadata[ORIGIN].run
                self.on_run(run)
            if cell.cell_type == "code":
                self.current = cell
                self.execute_cell(cell, index)


def _refuse_failure(cell: NotebookNode, cell_index: int, execute_reply: dict[str, Any]) -> None:
    reply = execute_reply["content"]
    # An error raised while a result is being displayed is named only in the outputs.
    errors = [output for output in cell.outputs if output.output_type == "error"]
    errors += [reply] if reply["status"] == "error" else []
    if any(error["ename"] == "SystemExit" for error in errors) or any(
        payload.get("source") == "ask_exit" for payload in reply.get("payload", ())
    ):
        raise _CellError("it called exit, which would leave the package unfinished.")
    if errors and "raises-exception" not in cell.metadata.get("tags", ()):
        raise _CellError(f"{errors[0]['ename']}: {errors[0]['evalue']}")


def _cause(error: Exception, client: _Client, log_file: Path) -> str | None:
    if isinstance(error, _CellError):
        return str(error)
    if isinstance(error, CellTimeoutError):
        return f"it did not finish within {client.limit:g} s."
    if isinstance(error, DeadKernelError):
        status = client.kernel.exit_status() or 0
        how = f"signal {-status}; it may have crashed or run out of memory" if status < 0 else f"exit status {status}"
        return f"the kernel died ({how})."
    if client.current is None and isinstance(error, OSError | RuntimeError):
        last_words = log_file.read_text(encoding="utf-8", errors="replace").strip().splitlines()[-3:]
        return "\n".join([str(error), *last_words])
    return None


@contextmanager
def _interruptions(kernels: Sequence[OwnKernel]) -> Iterator[_Stop]:
    """Note Ctrl-C and SIGTERM and end the kernels; an exception inside the event loop would skip the cleanup."""
    stop = _Stop(kernels)

    def handle(number: int, frame: object) -> None:
        stop.is_interrupted = True
        stop.end_all()

    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    previous = {number: signal.signal(number, handle) for number in numbers}
    try:
        yield stop
    finally:
        for number, handler in previous.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)
