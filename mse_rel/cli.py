"""The command line. Refused input exits 2, and any other failure 3; neither shows a traceback."""

import io
import os
import signal
import sys

import typer

from mse_rel.commands import bias, check, new, report, size, verify
from mse_rel.project import ProjectError

app = typer.Typer(
    help="Calculation packages for reinforced soil and soil nail walls.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    report.report,
    check.check,
    size.size,
    bias.bias,
    new.new,
    new.notebooks,
    new.schema,
    verify.verify,
):
    app.command()(command)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A Windows code page has no β.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        app(prog_name="mse-rel")
    except ProjectError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except Exception as error:
        if os.environ.get("MSE_REL_DEBUG"):
            raise
        ours = type(error).__module__.startswith("mse_rel") or isinstance(error, OSError)
        fault = f"{type(error).__name__}: {error}. This is a fault in mse-rel; set MSE_REL_DEBUG=1 to see where."
        print(f"error: {error if ours else fault}", file=sys.stderr)
        sys.exit(3)
