import json
import subprocess
import sys

import matplotlib.figure
import pytest
from bs4 import BeautifulSoup
from hypothesis import given
from hypothesis import strategies as st

from mse_rel.report.blocks import (
    MIME_TYPE,
    Bullets,
    Figure,
    Group,
    Heading,
    Math,
    Note,
    Paragraph,
    Step,
    Strong,
    Table,
    Verdict,
    Worked,
)


def nodes(block):
    return json.loads(json.dumps(block._repr_mimebundle_()[MIME_TYPE]))["blocks"]


def test_inline_content_nests():
    (node,) = nodes(Paragraph("a", [Math("x"), (Strong("b"), "")], Verdict("c", False), Verdict("d", None)))
    assert node["text"] == [["text", "a"], ["math", "x"], ["strong", "b"], ["fail", "c"], ["neutral", "d"]]


def test_groups_nest_and_drop_none():
    group = Group(None, Group(), Group(Heading("a"), None), Paragraph("b"))
    assert [node["kind"] for node in nodes(group)] == ["heading", "paragraph"]


def test_a_step_leaves_out_what_is_empty():
    assert nodes(Worked([Step("Height", "", "H", "", "", "6")]))[0]["terms"] == ["H", "6"]


@given(st.text("$\\()[]<>&\"'/*_{}ab5", min_size=1))
def test_text_is_neither_markup_nor_mathematics_in_jupyter(text):
    soup = BeautifulSoup(Paragraph(text)._repr_mimebundle_()["text/html"], "html.parser")
    assert soup.get_text() == text
    assert all(len(piece) == 1 for piece in soup.strings if "$" in piece or "\\" in piece)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Table(["a", "b"], [["1"]]), "2 columns"),
        (lambda: Table(["a"], [["1"]], units=["m", "m"]), "1 columns"),
        (lambda: Table(["a"], [["1"]], highlight=[1]), "cannot highlight row 1"),
        (lambda: Table(["a"], [[1.5]]), "not float 1.5"),
        (lambda: Bullets(text for text in "ab"), "generator"),
        (lambda: Note("error", "x"), "not 'error'"),
        (lambda: Heading("x", 0), "level"),
        (lambda: Group("text"), "holds blocks"),
    ],
)
def test_a_malformed_block_is_refused_when_it_is_made(make, message):
    with pytest.raises((TypeError, ValueError), match=message):
        make()


def test_a_figure_is_the_same_each_time_and_keeps_its_text():
    def draw():
        figure = matplotlib.figure.Figure(figsize=(2, 2))
        figure.subplots().set_title("a <b> & c")
        return Figure(figure, "Caption").svg

    svg = draw()
    assert svg == draw()
    assert ">a &lt;b&gt; &amp; c</text>" in svg


def test_importing_blocks_loads_no_plotting_or_jupyter():
    code = "import sys, mse_rel.report.blocks; print({'matplotlib', 'IPython', 'nbformat'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
