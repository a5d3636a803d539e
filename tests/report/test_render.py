import base64
import io
import re
import zipfile
from dataclasses import replace
from datetime import datetime
from xml.etree import ElementTree

import matplotlib.figure
import pandas as pd
import pytest
from browser import open_page
from bs4 import BeautifulSoup
from nbformat import from_dict, v4
from PIL import Image
from pypdf import PdfReader

from mse_rel.report.blocks import (
    Bullets,
    Figure,
    Group,
    Heading,
    Listing,
    Math,
    Note,
    Paragraph,
    Step,
    Strong,
    Table,
    Verdict,
    Worked,
)
from mse_rel.report.render import FORMATS, Cover, RenderError, parts, render, typesetting

AWKWARD = r"""2*3*4 $5 and $6 _a_ #import <script> {{ x }} @a // -- "q" 's' a\b &amp; ] φ ≥ 38° m³ ×"""
LEADING = ["= equals", "- dash", "1. number"]
COVER = Cover(
    "Wall T", "24-117", "Owner", "Place", "D. Signer", "C. Hecker", "B", "2026-03-02", None, "letter", False,
    "Two checks fail", False, [("Not checked", ["Bearing"]), ("Empty list", [])], "1.2", datetime(2026, 3, 2),
)  # fmt: skip
LONG_SUM = " + ".join(rf"{n}.25 \times 31.5" for n in range(100, 120))
WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def output(data):
    cell = v4.new_code_cell("hidden_code()")
    cell.outputs = [from_dict({"output_type": "display_data", "data": data, "metadata": {}})]
    return cell


def shown(*blocks):
    return output(Group(*blocks)._repr_mimebundle_())


def notebook(*cells, depth=0):
    for number, cell in enumerate(cells, start=1):
        cell.metadata.setdefault("mse_rel", {"notebook": "own.ipynb", "label": "Own", "cell": number, "depth": depth})
    return from_dict({"cells": list(cells), "metadata": {}})


def picture(kind):
    buffer = io.BytesIO()
    Image.new("RGB", (3000, 200), "navy").save(buffer, kind)
    return buffer.getvalue()


def squeezed(text):
    return "".join(text.split())


def sheets(folder):
    return [page.extract_text() for page in PdfReader(folder / "package.pdf").pages]


def word_part(folder, name="document"):
    return zipfile.ZipFile(folder / "package.docx").read(f"word/{name}.xml").decode()


def soup(folder):
    return BeautifulSoup((folder / "package.html").read_bytes(), "html.parser")


def text_of(folder, kind):
    if kind == "pdf":
        return "\n".join(sheets(folder))
    if kind == "html":
        return soup(folder).body.get_text()
    return "".join(run.text or "" for run in ElementTree.fromstring(word_part(folder)).iter(f"{WORD}t"))


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a {b} é")
    (folder / "logo.jpg").write_bytes(picture("JPEG"))
    figure = matplotlib.figure.Figure(figsize=(9, 2))
    figure.subplots().set_xlabel("Load <axis>")
    frame = pd.DataFrame({"load": [1.5, 2.5]}, index=pd.MultiIndex.from_tuples([("top", "<i>a"), ("top", "b")]))
    markdown = v4.new_markdown_cell(
        "# From Markdown\n*Slanted* $\\beta$ <script>alert(1)</script> `#panic()`{=typst}\n\n$$x^2$$\n\n- item\n\n"
        "![Pasted](attachment:a.png) ![](https://example.invalid/b.png)\n\n```\nunclosed fence"
    )
    markdown.attachments = {"a.png": {"image/png": base64.b64encode(picture("PNG")).decode()}}
    markdown.metadata.mse_rel = {"notebook": "own.ipynb", "label": "Own", "cell": 1, "depth": 1}
    streams = v4.new_code_cell()
    streams.outputs = [v4.new_output("stream", name=name, text=f"\x1b[1mto {name}\n") for name in ("stdout", "stderr")]
    cells = [
        shown(
            Heading(f"heading:{AWKWARD}"),
            Paragraph(f"paragraph:{AWKWARD}", Strong(f"strong:{AWKWARD}"), Verdict(f"verdict:{AWKWARD}", False)),
            *map(Paragraph, LEADING),
            Note("warning", f"note:{AWKWARD}"),
            Bullets([f"bullet:{AWKWARD}"]),
            Table([f"header:{AWKWARD}"], [[f"cell:{AWKWARD}"]], f"caption:{AWKWARD}", [f"unit:{AWKWARD}"]),
            Worked([Step(f"meaning:{AWKWARD}", f"source:{AWKWARD}", "K_a", r"\frac{a}{b}", "", r"0.3\;\text{m}")]),
            Listing(f"listing:{AWKWARD}"),
            Paragraph("control \x00\x1b characters"),
            Figure(figure, ["Load ", Math("T")]),
        ),
        markdown,
        output({"text/html": frame._repr_html_() + "<script>alert(2)</script>", "text/plain": "frame"}),
        output({"text/markdown": "**From a display**"}),
        output({"text/latex": r"$\displaystyle y^3$"}),
        output({"image/svg+xml": '<svg viewBox="0 0 9 9" onload="alert(3)"><script>alert(4)</script></svg>'}),
        output({"text/plain": "[<matplotlib.lines.Line2D at 0x7f00>]"}),
        output({"text/plain": "plain result"}),
        streams,
        shown(
            Heading("Wide things"),
            Table(["Layer"] + ["Resistance"] * 13, [[f"row{n}"] + ["12345.67"] * 13 for n in range(120)], "Long"),
            Table(["Name"] * 14, [["W" * 90] * 14]),
            Table(["Formula"], [[Math(rf"\frac{{{LONG_SUM}}}{{2}}")]]),
            Paragraph("W" * 200),
            Listing("W" * 300),
            Worked(
                [
                    Step("Sum", "", "W", "a", LONG_SUM, "1"),
                    Step("Fraction", "", "W", "", rf"\frac{{{LONG_SUM}}}{{2}}", "1"),
                ]
            ),
        ),
    ]
    statements = [(f"head:{AWKWARD}", [f"statement:{AWKWARD}"]), ("Empty list", [])]
    cover = replace(COVER, owner=f"owner:{AWKWARD}", logo=folder / "logo.jpg", paper="A4", statements=statements)
    render(notebook(*cells), cover, FORMATS, folder)
    return folder


@pytest.mark.parametrize("kind", FORMATS)
def test_text_prints_as_typed(package, kind):
    text = squeezed(text_of(package, kind))
    places = "heading paragraph strong verdict note bullet header cell caption unit meaning source listing owner"
    for place in [*places.split(), "head", "statement"]:
        assert squeezed(f"{place}:{AWKWARD}") in text
    assert all(squeezed(line) in text for line in LEADING)


@pytest.mark.parametrize("kind", FORMATS)
def test_a_users_outputs_show_and_code_does_not(package, kind):
    text = squeezed(text_of(package, kind))
    present = ["1.1 From Markdown", "<script>alert(1)</script>", "#panic()", "unclosed fence", "Figure 1-2. Pasted"]
    present += ["b.png is not shown", "top <i>a 1.5 top b 2.5", "From a display", "plain result", "to stdout"]
    assert [words for words in present if squeezed(words) not in text] == []
    absent = ["hidden_code", "Line2D", "stderr", "alert(2)", "[1m", "Empty list", "DRAFT", "**From"]
    assert [words for words in absent if squeezed(words) in text] == []


def test_every_sheet_is_identified(package):
    texts = sheets(package)
    for number, text in enumerate(texts, start=1):
        for words in ("Wall T", "D. Signer", "C. Hecker", "2026-03-02", f"Sheet {number} of {len(texts)}"):
            assert squeezed(words) in squeezed(text)


def test_a_long_table_repeats_its_header(package):
    parts = [text for text in sheets(package) if re.search(r"row\d", text)]
    assert len(parts) > 1
    assert all("Layer" in text for text in parts)


def test_nothing_runs_past_the_right_margin(package):
    """The right edge of each run of glyphs, from the widths that the PDF itself gives."""
    edges = []

    def visit(operator, operands, matrix, text_matrix):
        if operator == b"Tf":
            font = page["/Resources"]["/Font"][operands[0]]["/DescendantFonts"][0].get_object()
            spans = zip(*[iter(font["/W"])] * 3, strict=True)
            state.update(size=operands[1], widths={n: w for low, high, w in spans for n in range(low, high + 1)})
        elif operator in (b"TJ", b"Tj"):
            advance = 0
            for item in operands[0] if operator == b"TJ" else operands:
                if isinstance(item, int | float):
                    advance -= item
                else:
                    codes = item.original_bytes if isinstance(item, str) else item
                    advance += sum(
                        state["widths"].get(256 * a + b, 0) for a, b in zip(codes[::2], codes[1::2], strict=True)
                    )
            edges.append(matrix[4] + matrix[0] * (text_matrix[4] + advance * state["size"] / 1000))

    state = {}
    for page in PdfReader(package / "package.pdf").pages:
        page.extract_text(visitor_operand_after=visit)
    assert 545 < max(edges) < 595.3 - 44 + 4


def test_the_pdf_is_archival_with_our_fonts_and_real_text_in_figures(package):
    reader = PdfReader(package / "package.pdf")
    assert re.search(rb"pdfaid:part>2<.*pdfaid:conformance>B<", reader.xmp_metadata.stream.get_data(), re.DOTALL)
    assert round(reader.pages[0].mediabox.height) == 842
    fonts = {
        font["/BaseFont"]
        for page in reader.pages
        for font in map(page["/Resources"]["/Font"].__getitem__, page["/Resources"]["/Font"])
    }
    assert all(re.match(r"/[A-Z]{6}\+(LiberationSans|DejaVuSans|NewCMMath)", name) for name in fonts), fonts
    assert "Load<axis>" in squeezed(text_of(package, "pdf"))


def test_the_html_needs_no_network_and_fits_any_window(package):
    assert not soup(package).find("script")
    with open_page(package / "package.html") as page:
        assert page.requests == [(package / "package.html").resolve().as_uri()]
        assert page.evaluate("[...document.fonts].map(font => font.status)") == ["loaded"]
        assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 4
        above, below = page.evaluate(
            "[...document.querySelector('mfrac').children].map(e => e.getBoundingClientRect().toJSON())"
        )
        assert above["bottom"] < below["top"]
        assert page.evaluate("[...document.links].every(link => document.querySelector(link.hash))")
        for width in (1300, 360):
            page.resize(width)
            assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert "Sheet 2 of" in PdfReader(io.BytesIO(page.printed())).pages[1].extract_text()


def test_word_has_native_equations_tables_and_pictures(package):
    archive = zipfile.ZipFile(package / "package.docx")
    for name in archive.namelist():
        if name.endswith((".xml", ".rels")):
            ElementTree.fromstring(archive.read(name))
    body = word_part(package)
    assert all(mark in body for mark in ("<m:f>", "<w:tblHeader/>", 'w:w="11906" w:h="16838"'))
    images = [Image.open(archive.open(name)).format for name in archive.namelist() if "media/" in name]
    assert sorted(images) == ["JPEG", "PNG", "PNG", "PNG"]
    assert "NUMPAGES" in word_part(package, "footer")
    assert "C. Hecker" in word_part(package, "header")


def test_a_draft_is_marked_and_the_same_input_gives_the_same_bytes(tmp_path):
    cover = replace(COVER, draft=True, designer="", statements=[("Fails", [f"check {n}" for n in range(90)])])
    for name in "ab":
        (tmp_path / name).mkdir()
        render(notebook(shown(Heading("One"))), cover, FORMATS, tmp_path / name)
    for kind in FORMATS:
        assert (tmp_path / f"a/package.{kind}").read_bytes() == (tmp_path / f"b/package.{kind}").read_bytes()
        assert "check 89" in text_of(tmp_path / "a", kind)
        assert "DRAFT" in text_of(tmp_path / "a", kind)
    assert all("DRAFT" in text and "Wall T" in text for text in sheets(tmp_path / "a"))


def test_a_package_bound_from_parts_reads_as_one_set_whole(tmp_path, monkeypatch):
    def build(name):
        (tmp_path / name).mkdir()
        render(notebook(*cells), COVER, ["pdf"], tmp_path / name)
        reader = PdfReader(tmp_path / name / "package.pdf")
        marks = [mark for item in reader.outline for mark in (item if isinstance(item, list) else [item])]
        return {
            "words": [sorted(squeezed(text)) for text in sheets(tmp_path / name)],
            "bookmarks": [(squeezed(mark.title), reader.get_destination_page_number(mark)) for mark in marks],
            "links": len(reader.pages[1]["/Annots"]),
            "standard": reader.xmp_metadata.stream.get_data().count(b"pdfaid:part>2<"),
        }

    rows = [[str(n)] for n in range(50)]
    cells = [shown(Heading(name), Table(["n"], rows), Heading("Late", 2), Paragraph(name)) for name in "ABC"]
    whole = build("whole")
    monkeypatch.setattr(parts, "_HEAVIEST_PART", 100)
    assert build("bound") == whole
    assert whole["bookmarks"][:4] == [("Contents", 1), ("1A", 2), ("1.1Late", 3), ("2B", 4)]
    assert whole["links"] >= 6
    build("again")
    assert (tmp_path / "bound/package.pdf").read_bytes() == (tmp_path / "again/package.pdf").read_bytes()


def test_no_heading_or_caption_is_stranded(tmp_path):
    rows = [["entry"]] * 25
    cells = [
        shown(Heading("Chapter"), *[Paragraph("filler")] * lines, Heading("Topic", 2), Table(["n"], rows, "Loads"))
        for lines in range(33, 43)
    ]
    render(notebook(*cells), COVER, ["pdf"], tmp_path)
    with_topic = [text for text in sheets(tmp_path)[2:] if "Topic" in text]
    assert len(with_topic) == 10
    assert all("Loads" in text and "entry" in text for text in with_topic)
    assert {"filler" in text for text in with_topic} == {True, False}


def test_an_arabic_name_gives_a_pdf(tmp_path):
    render(notebook(), replace(COVER, title="جدار"), ["pdf"], tmp_path)
    assert set("جدار") <= set(sheets(tmp_path)[0])


def test_a_character_that_no_font_has_is_named(tmp_path, monkeypatch):
    compile_ = typesetting._compile
    monkeypatch.setattr(
        typesetting, "_compile", lambda folder, **o: compile_(folder, **o | {"ignore_system_fonts": True})
    )
    with pytest.raises(RenderError, match=r"墙 \(U\+5899.*Noto Sans CJK"):
        render(notebook(), replace(COVER, title="墙"), ["pdf"], tmp_path)


@pytest.mark.parametrize("kind", FORMATS)
def test_bad_mathematics_names_its_cell(tmp_path, kind):
    cells = shown(Paragraph(Math("x"))), v4.new_markdown_cell(r"$\nosuch{x}$")
    with pytest.raises(RenderError, match=r"own.ipynb \(Own\), cell 2: the mathematics `\\nosuch\{x\}`.*unexpected"):
        render(notebook(*cells), COVER, [kind], tmp_path)


def test_a_failure_of_typst_names_its_cell(tmp_path):
    cells = (
        shown(Heading("Fine")),
        output({"image/svg+xml": '<svg width="9" height="9"><image href="absent.png"/></svg>'}),
    )
    with pytest.raises(RenderError, match=r"own.ipynb \(Own\), cell 2"):
        render(notebook(*cells), COVER, ["pdf"], tmp_path)


@pytest.mark.parametrize("content", [None, b"", b"GIF89a", b"<html/>", picture("PNG")[:80]])
def test_a_bad_logo_is_named(tmp_path, content):
    if content is not None:
        (tmp_path / "logo.png").write_bytes(content)
    with pytest.raises(RenderError, match=r"The logo .*logo\.png"):
        render(notebook(), replace(COVER, logo=tmp_path / "logo.png"), ["html"], tmp_path)


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(RenderError, match="no format odt"):
        render(notebook(), COVER, ["odt"], tmp_path)


def test_word_written_in_parts_says_the_same(tmp_path, monkeypatch):
    cells = [shown(Heading(name), Paragraph(name)) for name in "ABC"]
    render(notebook(*cells), COVER, ["docx"], tmp_path)
    whole = text_of(tmp_path, "docx")
    monkeypatch.setattr(parts, "_HEAVIEST_PART", 1)
    render(notebook(*cells), COVER, ["docx"], tmp_path)
    assert text_of(tmp_path, "docx") == whole
