"""One real package, built by the command line and read back in every format."""

import csv
import json
import re
import zipfile

import nbformat
import openpyxl
import pytest
from browser import open_page
from office import PROTOTYPE, pages, run, write, write_notebook
from pypdf import PdfReader

from mse_rel import shipped

TITLE = "2*3*4 $5 and $6 _a_ #import <script> {{ x }} a\\b"
NAME = "=1+1 $x$"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("job") / "murs {été} 1"
    text = PROTOTYPE.replace("title: Prototype geogrid wall", f"title: '{TITLE}'\n  designer: AB\n  draft: true")
    text = text.replace("name: Prototype", f"name: '{NAME}'") + "notebooks: [mine.ipynb]\n"
    file = write(folder, text)
    write_notebook(folder / "mine.ipynb", "import mse_rel", "print('height', mse_rel.load(project).sections[0].height)")
    edited = nbformat.read(shipped.notebooks()["checklist"], 4)
    edited.cells.append(nbformat.v4.new_markdown_cell("Our office also checks drainage."))
    nbformat.write(edited, folder / "checklist.ipynb")
    (folder / "summary.ipynb").write_bytes(shipped.notebooks()["summary"].read_bytes())

    earlier = run("check", write(folder, text.replace("stiffness: 128", "stiffness: 200"), "old.yaml"), "--json")
    write(folder / "A", earlier.stdout, "results.json")
    write(folder / "B", "my notes", "notes.txt")
    done = run("report", file, "-o", folder / "B", "--formats", "html,pdf,docx,xlsx", "--previous", folder / "A")
    assert done.returncode == 0, done.stderr
    return (
        folder / "B",
        done,
        json.loads((folder / "B" / "results.json").read_bytes()),
        pages(folder / "B" / "package.pdf"),
    )


def test_the_package_is_whole_and_the_user_s_file_is_kept(built):
    folder, done, _, _ = built
    packages = {f"package.{suffix}" for suffix in ("html", "pdf", "docx", "xlsx", "ipynb")}
    visible = {file.name for file in folder.iterdir() if not file.name.startswith(".")}
    assert visible == packages | {"results.json", "checks.csv", "reliability.csv", "notes.txt"}
    assert "Verdict: Fails" in done.stdout
    assert re.search(r"\[ *\d+%\] mse_rupture", done.stderr)
    nbformat.validate(nbformat.read(folder / "package.ipynb", 4))


def test_check_gives_the_same_results(built):
    folder, _, results, _ = built
    assert json.loads(run("check", folder.parent / "wall.yaml", "--json").stdout) == results


def test_the_summary_in_the_pdf_has_the_numbers_of_results_json(built):
    _, _, results, text = built
    summary = next(page for page in text if "Code check" in page)
    for name, title in (("rupture", "Rupture"), ("pullout", "Pullout"), ("soil_failure", "Soil failure")):
        row = min((row for row in results["checks"] if row["limit_state"] == name), key=lambda row: row["cdr"])
        indices = [r for r in results["reliability"] if (r["limit_state"], r["understanding"]) == (name, "typical")]
        numbers = rf"{row['factor_of_safety']:.2f} {row['cdr']:.2f} \S? ?{'Pass' if row['passed'] else 'Fail'}"
        assert re.search(rf"{title} static \d+ {numbers} {min(r['beta'] for r in indices):.2f}", summary), summary


def test_the_cover_says_what_fails_and_what_was_not_checked(built):
    cover = built[3][0]
    assert "Soil failure is not met" in cover
    assert "Bearing: no retained_soil or foundation_soil is given" in cover
    assert TITLE in cover


def test_every_sheet_is_numbered_and_the_chapters_are_bookmarked(built):
    folder, _, _, text = built
    assert all(f"Sheet {number} of {len(text)}" in page for number, page in enumerate(text, 1))
    assert all("AB" in page for page in text)
    marks = " ".join(each.title for each in PdfReader(folder / "package.pdf").outline if not isinstance(each, list))
    assert re.search("Summary.*Changes.*Design basis.*Checklist.*Section.*Reliability.*Symbols", marks)
    assert not any("import mse_rel" in page or "\\frac" in page for page in text)


def test_the_html_shows_its_mathematics_with_no_network(built):
    with open_page(built[0] / "package.html") as page:
        fractions = page.evaluate(
            "[...document.querySelectorAll('mfrac')].map(f => [...f.children].map(c => c.getBoundingClientRect().top))"
        )
        assert len(fractions) > 20
        assert all(above < below for above, below in fractions)
        assert all(request.startswith(("file:", "data:")) for request in page.requests)
        assert TITLE in page.evaluate("document.body.innerText")
        assert page.evaluate("document.scripts.length") == 0


def test_word_has_native_equations_and_tables(built):
    document = zipfile.ZipFile(built[0] / "package.docx").read("word/document.xml").decode()
    assert document.count("<m:f>") > 20
    assert document.count("<w:tbl>") > 10


def test_a_name_like_a_formula_stays_text_in_the_spreadsheets(built):
    folder, _, results, _ = built
    with (folder / "checks.csv").open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    assert {row["section"] for row in rows} == {f"'{NAME}"}
    assert [float(row["cdr"]) for row in rows] == [row["cdr"] for row in results["checks"]]
    book = openpyxl.load_workbook(folder / "package.xlsx")
    assert book["checks"]["A2"].value == NAME
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.iter_rows() for cell in row)


def test_a_user_s_notebooks_run_and_are_named(built):
    _, done, _, text = built
    whole = " ".join(text)
    assert "Our office also checks drainage." in whole
    assert "height 6.3" in whole
    for notice in ("checklist.ipynb is an edited copy", "mine.ipynb is the project"):
        assert notice in whole
        assert notice in done.stderr
    assert "summary.ipynb" not in whole


def test_the_changes_since_the_previous_revision(built):
    changes = next(page for page in built[3] if "Inputs that changed" in page)
    assert "products.HDPE.stiffness 200 kN/m 128 kN/m" in changes
    assert "the verdict has changed" in changes
    assert re.search(r"soil failure aashto-2020 static [\d.]+ \S? ?Pass 0.88 \S? ?Fail", changes)
