import sys

import pytest

from mse_rel import cli


@pytest.fixture
def command(monkeypatch, capsys):
    """Runs `mse-rel` in this process, and returns its exit status and its two streams."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["mse-rel", *map(str, arguments)])
        monkeypatch.setattr("signal.signal", lambda *_: None)
        with pytest.raises(SystemExit) as stop:
            cli.main()
        return stop.value.code or 0, *capsys.readouterr()

    return run
