import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mse_rel.project import ProjectError, read_bias_table

CLEAN = "depth (mm),length,product,coverage\n700,4.5,Grid,0.8\n1300.5,5,Grid,\n"
EXPECTED = [0.7, 4.5, 0.8, 1.3005, 5, None]


def workbook(*pages, percent=None):
    book = openpyxl.Workbook()
    for rows in pages:
        page = book.create_sheet()
        for row in rows:
            page.append(row)
    if percent:
        page[percent].number_format = "0%"
    book.save(data := io.BytesIO())
    return data.getvalue()


def values(project):
    return [value for layer in project.sections[0].schedule() for value in (layer.depth, layer.length, layer.coverage)]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace(",", ";").replace(".", ",").replace("1300", "1.300").encode("utf-8-sig"),
        CLEAN.replace("1300.5", '"1,300.5"').replace("0.8", "80%"),
        "sep=,\nSchedule, wall 3\n\n" + CLEAN.replace("\n7", "\n,,,\n7") + "\n,,,\n",
        " Depth [MM] , LENGTH, Product ,Coverage (-),Remarks\n700, 450 cm , grid,0.8,top\n1 300.5,5,GRID,,\n",
        "depth,length,product,coverage\nmm,(m),,-\n700,4.5,Grid,0.8\n1300.5,5,Grid,\n",
    ],
)
def test_layers_as_spreadsheets_save_them(files, content):
    assert values(files.with_layers(content)) == pytest.approx(EXPECTED)


def test_layers_from_a_workbook(files):
    rows = [["Wall 3"], [], [None, "depth (mm)", "length", "product", "coverage (%)"]]
    rows += [[None, 700, "4,5", "Grid", 0.8], [], [None, 1300.5, 5, "Grid"]]
    project = files.with_layers(workbook([["Cover"]], rows, percent="E4"), "layers.xlsx")
    assert values(project) == pytest.approx(EXPECTED)
    assert project.locate("sections.A.layers.1.depth") == (str(files.folder / "layers.xlsx"), 6)


def test_feet_and_inches_in_a_table(files):
    project = files.with_layers("depth (ft),product\n2'-6\",Grid\n5,Grid\n")
    assert [layer.depth for layer in project.sections[0].schedule()] == pytest.approx([0.762, 1.524])


def test_a_file_named_as_windows_would(files):
    files.write("Tables/Layers.CSV", CLEAN)
    project = files.load().replace({"sections.A.layers": "tables\\layers.csv"})
    assert values(project) == pytest.approx(EXPECTED)


TABLE = [["depth", "product"], [1, "Grid"]]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("depth (mm);product\n1.250;Grid\n", ":2: .*decimals or thousands"),
        ("depth;length;product\n0,5;4.5;Grid\n", ":2: .*decimals or thousands"),
        ("product,depth\nGrid,1,5\n", ":2: .*no heading"),
        ("depth,lenght,product\n1,4,Grid\n", ":1: .*Did you mean 'length'"),
        ("depth,Depth,product\n1,4,Grid\n", "repeated"),
        ("depth (ft),product\nm,\n1,Grid\n", ":2: .*under a heading in 'ft'"),
        ("depth,product\n1,Grid\n\n9,Grid\n", r":4: sections.A.layers.1.depth: .*below the base"),
        ("depth,product\n#REF!,Grid\n", ":2: .*not a number"),
        ("depth,product\n", "no rows"),
        ("1,Grid\n", "no header"),
        ("1,Grid\ndepth,product\n2,Grid\n", ":1: .*above the header"),
        (workbook(TABLE, TABLE), "each hold such a table"),
        (workbook([["depth", "product"], ["=1+1", "Grid"]]), "A2 has no saved result"),
        (workbook(TABLE)[:200], "cannot be read"),
        (b"\xd0\xcf\x11\xe0old", "Save it as .xlsx"),
    ],
    ids=lambda value: value if isinstance(value, str) else "workbook",
)
def test_faults_in_a_table_name_its_line(files, content, words):
    with pytest.raises(ProjectError, match=words) as caught:
        files.with_layers(content)
    assert caught.value.faults[0].file.endswith("layers.csv")


def test_the_digest_covers_the_tables(files):
    first, second = files.with_layers(CLEAN), files.with_layers(CLEAN.replace("4.5", "4.6"))
    assert first.text == second.text and first.digest != second.digest
    assert first.tables == {files.folder / "layers.csv": CLEAN}
    assert values(first.replace({"design.life": 100})) == pytest.approx(EXPECTED)


def test_bias_table(files, wall):
    path = files.write("tests.csv", "test,Measured (kN),Predicted (N)\nP1,12,10000\nP2,9,11000\n")
    table = read_bias_table(path)
    assert (table.measured, table.predicted) == ((12, 9), (10, 11))
    assert wall.replace({"reliability.bias.pullout": path}).reliability.bias["pullout"] == table


def test_bias_rows_are_refused_by_line(files):
    with pytest.raises(ProjectError) as caught:
        read_bias_table(files.write("tests.csv", "measured,predicted\n1,2\n0,2\n3,-1\n,4\n"))
    places = [(fault.line, fault.path) for fault in caught.value.faults]
    assert places == [(3, "measured"), (4, "predicted"), (5, "measured")]


@pytest.mark.parametrize("last", ["Mean,2,3", ",6,9"])
def test_a_summary_row_is_not_taken_for_a_test(files, last):
    with pytest.raises(ProjectError, match=r":5: .*Remove it"):
        read_bias_table(files.write("tests.csv", f"test,measured,predicted\na,1,2\nb,2,3\nc,3,4\n{last}\n"))


def test_a_blank_result_names_its_run(files, nails):
    (text,) = nails.tables.values()
    path = files.write("runs.csv", text.replace(",1.61", ","))
    with pytest.raises(ProjectError, match=r"runs.csv:3: .*runs.a.factor_of_safety: the value is blank"):
        nails.replace({"sections.0.experiments.runs": path})


def test_reference_units_follow_the_limit_state(files, nails):
    text = "wall,limit state,layer,load,beta_low\npublished runs,tendon,2,1 kip,3\nPublished runs,basal heave,,1 MPa,\n"
    reference = nails.replace({"reference": {"table": files.write("other.csv", text), "notes": "Why"}}).reference
    first, second = reference.rows
    assert (first.section, first.layer, reference.notes) == ("Published runs", 2, ("Why",))
    assert first.values == pytest.approx({"load": 4.448222, "beta_low": 3})
    assert (second.limit_state, second.layer, second.values) == ("basal_heave", None, {"load": 1000})
    with pytest.raises(ProjectError, match=r":2: reference.load: .*a force per length"):
        nails.replace({"reference": files.write("wrong.csv", text.replace("tendon", "sliding"))})


CELLS = st.sampled_from([*',;\t\n\n"().-%1205 ', "depth", "product", "Grid", "mm", "measured", "predicted"])


@settings(max_examples=150)
@given(st.sampled_from(["", "depth,product\n", "measured;predicted\n"]), st.lists(CELLS, max_size=20).map("".join))
def test_any_table_is_read_or_refused(scratch, wall, header, body):
    path = scratch.write("any.csv", header + body)
    for read in (lambda: read_bias_table(path), lambda: wall.replace({"sections.A.layers": path})):
        try:
            assert read()
        except ProjectError as error:
            assert error.faults
