"""A kernel of this interpreter that needs no kernelspec and leaves nothing behind."""

import os
import signal
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager

_LONGEST_SOCKET_PATH = 100  # bytes; macOS allows 103 and Linux 107

# Nobody completes names or debugs in this kernel, and importing those two packages is a third of its start.
_LAUNCH = """\
import sys
sys.modules.update(jedi=None, debugpy=None)
from ipykernel.kernelapp import launch_new_instance
launch_new_instance()"""
_OPTIONS = [
    "--HistoryManager.enabled=False",
    "--InteractiveShell.cache_size=0",
    "--InteractiveShell.xmode=Minimal",
    "--InlineBackend.figure_formats=retina",
]


class OwnKernel(AsyncKernelManager):
    @property
    def kernel_spec(self) -> KernelSpec:
        command = [sys.executable, "-P", "-c", _LAUNCH, "-f", "{connection_file}", *_OPTIONS]
        return KernelSpec(argv=command, language="python", display_name="Python")

    def exit_status(self) -> int | None:
        process = getattr(self.provisioner, "process", None)
        return process.poll() if process else None

    def end(self) -> None:
        """End the kernel and its workers at once. Safe in a signal handler."""
        if process := getattr(self.provisioner, "process", None):
            if sys.platform != "win32":
                # Not SIGKILL: the resource tracker of a pool of workers outlives this, to free their semaphores.
                with suppress(OSError):
                    os.killpg(process.pid, signal.SIGTERM)
            process.kill()


@contextmanager
def private_kernel() -> Iterator[tuple[OwnKernel, Path]]:
    """A kernel that is yet to start, and a folder for its files."""
    with tempfile.TemporaryDirectory(prefix="mse-rel-", dir=_socket_folder(), ignore_cleanup_errors=True) as name:
        folder = Path(name)
        kernel = OwnKernel(connection_file=str(folder / "kernel.json"), cache_ports=False)
        if sys.platform != "win32" and _fits_a_socket(folder):
            kernel.transport, kernel.ip = "ipc", str(folder / "socket")
        yield kernel, folder


def _fits_a_socket(folder: Path) -> bool:
    return len(os.fsencode(folder / "socket-10")) <= _LONGEST_SOCKET_PATH


def _socket_folder() -> str | None:
    too_long = not _fits_a_socket(Path(tempfile.gettempdir(), "mse-rel-12345678"))
    return "/tmp" if too_long and os.access("/tmp", os.W_OK) else None
