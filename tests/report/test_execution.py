import json
import os
import signal
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from nbformat import v4, validate, writes

from mse_rel.report.blocks import MIME_TYPE
from mse_rel.report.execution import NotebookError, NotebookRun, execute, running
from mse_rel.report.execution.joining import join

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals or sockets")
AWKWARD = "{a} é \"q\" 's' \\n 墙"
RECORD_PROCESS = "import os; open('pid', 'w').write(str(os.getpid()))"


def code(source, *tags):
    return v4.new_code_cell(source, metadata={"tags": list(tags)})


def write(path, *cells, **metadata):
    notebook = v4.new_notebook(cells=[code(c) if isinstance(c, str) else c for c in cells], metadata=metadata)
    path.write_text(writes(notebook), encoding="utf-8")
    return path


def run(runs, cwd, **options):
    return execute(runs, cwd=cwd, **{"environment": {}, "timeout": 120, "progress": lambda *_: None, **options})


def printed(notebook):
    return "".join(out.get("text", "") for cell in notebook.cells for out in cell.get("outputs", ())).splitlines()


def assert_kernel_is_gone(folder):
    if sys.platform != "win32":
        with pytest.raises(ProcessLookupError):
            os.kill(int((folder / "pid").read_text()), 0)


def test_runs_share_one_kernel_and_nothing_else(tmp_path, monkeypatch):
    folder = tmp_path / "a {b} é"
    folder.mkdir()
    foreign = tmp_path / "jupyter" / "kernels" / "python3"
    foreign.mkdir(parents=True)
    (foreign / "kernel.json").write_text(json.dumps({"argv": ["absent"], "display_name": "x", "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    path = write(
        folder / "{x} é.ipynb",
        code("section = 'default'", "parameters"),
        code("section = 'second default'", "parameters"),
        code("section = 'stale'", "injected-parameters"),
        "import os, sys\nprint(section, 'secret' in dir(), '_own' in dir(), os.path.basename(os.getcwd()), len('ab'))",
        "secret = _own = len = 1; os.chdir('..')",
        code("1 / 0", "raises-exception"),
    )
    own = write(
        folder / "own.ipynb",
        "import os, sys; print(project, os.environ['GIVEN'], sys.executable)",
        "from mse_rel.report.blocks import Paragraph\nParagraph('hidden');",
        "Paragraph('shown')",
        RECORD_PROCESS + ";",
    )
    runs = [
        NotebookRun(path, {"section": AWKWARD}, "First"),
        NotebookRun(path, {"section": None}, "Second", depth=1),
        NotebookRun(own, {"project": "p"}, "Own", optional_parameters=True),
    ]
    seen = []
    notebook = run(runs, folder, environment={"GIVEN": "yes"}, progress=lambda *step: seen.append(step))
    assert printed(notebook) == [
        f"{AWKWARD} False False {folder.name} 2",
        f"None False False {folder.name} 2",
        f"p yes {sys.executable}",
    ]
    results = [out.data for cell in notebook.cells for out in cell.outputs if "data" in out]
    assert [data[MIME_TYPE]["blocks"][0]["text"] for data in results] == [[["text", "shown"]]]
    assert seen == [(0, 3, "First"), (1, 3, "Second"), (2, 3, "Own"), (3, 3, "")]
    validate(notebook)
    assert_kernel_is_gone(folder)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("{}['key']", "KeyError: 'key'"),
        ("import sys; sys.exit(0)", "called exit"),
        ("exit()", "called exit"),
        ("os._exit(7)", "kernel died (exit status 7)"),
        pytest.param("os.kill(os.getpid(), 9)", "kernel died (signal 9", marks=posix),
        ("import time; time.sleep(600)", "did not finish within 3 s"),
        ("type('Broken', (), {'_repr_html_': lambda self: 1 / 0})()", "ZeroDivisionError"),
    ],
)
def test_a_bad_cell_is_named_with_its_cause(tmp_path, source, cause):
    cells = (
        code("section = None", "parameters"),
        v4.new_markdown_cell("Text"),
        RECORD_PROCESS,
        source,
        "open('on', 'w')",
    )
    path = write(tmp_path / "pullout.ipynb", *cells)
    with pytest.raises(NotebookError) as caught:
        run([NotebookRun(path, {"section": "A"}, "Wall A")], tmp_path, timeout=3 if "sleep" in source else 120)
    assert str(caught.value).startswith(f"Notebook pullout.ipynb (Wall A), cell 4 `{source}`: ")
    assert cause in str(caught.value)
    assert not (tmp_path / "on").exists()
    assert_kernel_is_gone(tmp_path)


@posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_names_the_cell_and_ends_the_kernel(tmp_path, number):
    before = signal.getsignal(number)
    path = write(tmp_path / "slow.ipynb", RECORD_PROCESS, f"os.kill({os.getpid()}, {number:d})\nwhile True: pass")
    with pytest.raises(KeyboardInterrupt, match=r"slow.ipynb \(Slow\), cell 2 `os.kill.*interrupted"):
        run([NotebookRun(path, {}, "Slow")], tmp_path)
    assert signal.getsignal(number) is before
    assert_kernel_is_gone(tmp_path)


@posix
def test_two_at_once_use_sockets_even_under_a_long_temporary_folder(tmp_path, monkeypatch):
    deep = tmp_path / ("d" * 120)
    deep.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(deep))
    source = "import ipykernel as k; print(k.get_connection_info(unpack=True)['transport'], k.get_connection_file())"
    path = write(tmp_path / "a.ipynb", source)
    with ThreadPoolExecutor() as pool:
        for notebook in pool.map(lambda _: run([NotebookRun(path, {}, "A")], tmp_path), range(2)):
            transport, file = printed(notebook)[0].split(" ", 1)
            assert transport == "ipc"
            assert not os.path.lexists(file)


@pytest.fixture
def two_kernels(monkeypatch):
    monkeypatch.setattr(running, "RUNS_PER_KERNEL", 2)
    monkeypatch.setattr(os, "cpu_count", lambda: 2)


def test_a_long_package_is_shared_among_kernels_and_keeps_its_order(tmp_path, two_kernels):
    path = write(tmp_path / "a.ipynb", code("n = None", "parameters"), "import os; print(n, os.getpid())")
    runs = [NotebookRun(path, {"n": str(n)}, "A", optional_parameters=n > 3) for n in range(9)]
    notebook = run(runs, tmp_path)
    validate(notebook)
    order, kernels = zip(*map(str.split, printed(notebook)), strict=True)
    assert "".join(order) == "012345678"
    assert [kernel == kernels[0] for kernel in kernels] == [True] * 2 + [False] * 7


def test_a_failure_in_one_kernel_ends_the_others(tmp_path, two_kernels):
    slow = write(tmp_path / "slow.ipynb", f"{RECORD_PROCESS}; import time; time.sleep(600)")
    waits = "import os, time\nwhile not (os.path.exists('pid') and open('pid').read()): time.sleep(0.05)"
    bad = write(tmp_path / "bad.ipynb", waits, "1 / 0")
    with pytest.raises(NotebookError, match=r"bad\.ipynb.*cell 2.*ZeroDivisionError"):
        run([NotebookRun(path, {}, "A") for path in (slow, slow, bad, bad)], tmp_path)
    assert_kernel_is_gone(tmp_path)


def test_a_kernel_that_cannot_start_says_why(tmp_path):
    path = write(tmp_path / "a.ipynb", "1")
    with pytest.raises(NotebookError, match=r"(?s)Starting Python.*PYTHONHASHSEED"):
        run([NotebookRun(path, {}, "A")], tmp_path, environment={"PYTHONHASHSEED": "wrong"})


def test_a_misspelt_parameter_is_an_error(tmp_path):
    path = write(tmp_path / "a.ipynb", code("section: str | None = None\nproject = 'x'", "parameters"))
    with pytest.raises(NotebookError, match=r"no parameter sectoin.*it has project, section"):
        join([NotebookRun(path, {"sectoin": "A"}, "A")])


@pytest.mark.parametrize(
    "content", [b"", b"\xff\x00", b"[]", b"{}", b'{"nbformat": 4, "nbformat_minor": 5, "metadata": {}, "cells": [{}]}']
)
def test_a_damaged_notebook_is_named(tmp_path, content):
    (tmp_path / "a.ipynb").write_bytes(content)
    with pytest.raises(NotebookError, match=r"a\.ipynb is damaged"):
        join([NotebookRun(tmp_path / "a.ipynb", {}, "A")])


def test_a_missing_or_foreign_notebook_is_named(tmp_path):
    with pytest.raises(NotebookError, match=r"absent\.ipynb cannot be read"):
        join([NotebookRun(tmp_path / "absent.ipynb", {}, "A")])
    path = write(tmp_path / "r.ipynb", "1", kernelspec={"name": "ir", "display_name": "R", "language": "R"})
    with pytest.raises(NotebookError, match="written in R"):
        join([NotebookRun(path, {}, "A")])


def test_images_beside_a_notebook_are_attached(tmp_path):
    (tmp_path / "my plan.svg").write_text("<svg/>")
    path = write(tmp_path / "a.ipynb", v4.new_markdown_cell("![Plan](my%20plan.svg) ![](absent.png)"))
    (cell,) = join([NotebookRun(path, {}, "A")]).cells
    assert cell.source == "![Plan](attachment:file-0.svg) ![](absent.png)"
    assert cell.attachments == {"file-0.svg": {"image/svg+xml": "PHN2Zy8+"}}
