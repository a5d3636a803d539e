"""The one reader of tables: CSV, TSV and Excel, as spreadsheets save them."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mse_rel.project import limits
from mse_rel.project.errors import Fault, ProjectError, quote, refusal, suggest
from mse_rel.project.files import decode, read_bytes
from mse_rel.project.spelling import match
from mse_rel.project.tree import Keys, Scalar

Rows = list[tuple[int, list[str]]]
_HEADING = re.compile(r"(.+?) ?[(\[]([^()\[\]]*)[)\]]")
_NUMERIC = re.compile(r"([+\-−]?[0-9.,][0-9.,' ]*(?<! )(?:[eE][+-]?[0-9]+)?)( ?[^0-9.,].*)?")
_DELIMITERS = ",;\t|"


@dataclass(frozen=True)
class Sheet:
    """A table's file. `pages` holds a workbook's cells; a text file is split once its columns are known."""

    path: Path
    text: str
    pages: dict[str, Rows] | None = None
    warning: str | None = None


@dataclass(frozen=True)
class Columns:
    """The columns that a table may have. `alias` gives the name for a heading that is not one of them."""

    numbers: Collection[str]
    texts: Collection[str] = ()
    required: Collection[str] = ()
    alias: Callable[[str], str | None] = lambda heading: None
    others_allowed: bool = False

    def name(self, heading: str) -> tuple[str | None, str]:
        """The column that a heading names, and the unit that it gives."""
        parts = _HEADING.fullmatch(heading)
        for word, unit in [(heading, ""), *([(parts[1], parts[2].strip())] if parts else [])]:
            if name := match(word, [*self.numbers, *self.texts]) or self.alias(word):
                return name, unit
        return None, ""


def read_sheet(path: Path) -> Sheet:
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal(path, None, "this is an old or a password-protected workbook", "Save it as .xlsx or CSV")
    if not data.startswith(b"PK\x03\x04"):
        decoded = decode(data, path)
        return Sheet(path, decoded.text, warning=decoded.warning)
    pages = _workbook(data, path)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(cells for rows in pages.values() for _, cells in rows)
    return Sheet(path, text.getvalue(), pages)


def records(sheet: Sheet, columns: Columns) -> list[Keys]:
    """A block of keys for each row, without its blank cells. A number carries the unit of its heading."""
    rows, delimiter = _table(sheet, columns)
    (header_line, headings), *body = rows
    named = _named_columns(sheet.path, header_line, headings, columns)
    body = [(line, cells) for line, cells in body if cells != headings and not _is_comment(cells)]
    if body and (units := _units_row(body[0][1])):
        named = {i: (name, unit or units.get(i, "")) for i, (name, unit) in named.items()}
        body = body[1:]
    if not body:
        raise refusal(sheet.path, header_line, "the table has no rows under its header", "Add them")
    numeric = [cells[i] for _, cells in body for i in named if i < len(cells) and named[i][0] in columns.numbers]
    mark = "." if sheet.pages else _decimal_mark(numeric, delimiter)
    file, found, faults = str(sheet.path), [], []
    for line, cells in body:
        row = Keys({}, line=line, file=file)
        for i, cell in enumerate(cells):
            if cell and i in named:
                name, unit = named[i]
                text = _number(cell, mark, unit) if name in columns.numbers else cell
                if text is None:
                    problem = f"the separator in {quote(cell)} could mark decimals or thousands"
                    remedy = "Use one decimal mark throughout, and no separator of thousands"
                    faults.append(Fault(file, line, name, problem, remedy))
                row.values[name] = Scalar(text or cell, name not in columns.numbers, line=line, file=file)
            elif cell and (i >= len(headings) or not (headings[i] or columns.others_allowed)):
                remedy = "Name the column; if a decimal comma has split a number, use a point"
                faults.append(Fault(file, line, "", f"{quote(cell)} stands in a column with no heading", remedy))
        found.append(row)
    if faults:
        raise ProjectError(faults[: limits.FAULTS])
    return found


def _table(sheet: Sheet, columns: Columns) -> tuple[Rows, str]:
    """The rows from the header on, by the delimiter or on the worksheet that shows the most known headings."""
    pages = sheet.pages or {delimiter: _split(sheet, delimiter) for delimiter in _DELIMITERS}
    scores = {
        (page, i): (len({columns.name(cell)[0] for cell in cells} - {None}), -i)
        for page, rows in pages.items()
        for i, (_, cells) in enumerate(rows[:30])
        if not _is_comment(cells)
    }
    if not scores or not max(scores.values())[0]:
        remedy = f"Add one, with columns from: {', '.join([*columns.texts, *columns.numbers])}"
        raise refusal(sheet.path, 1, "the table has no header row", remedy)
    page, start = max(scores, key=lambda place: scores[place])
    rivals = {other for (other, _), (known, _) in scores.items() if known >= min(2, scores[page, start][0])}
    if sheet.pages and len(rivals) > 1:
        problem = f"the worksheets {', '.join(map(quote, sorted(rivals)))} each hold such a table"
        raise refusal(sheet.path, None, problem, "Keep one of them in this file")
    return pages[page][start:], page


def _split(sheet: Sheet, delimiter: str) -> Rows:
    reader = csv.reader(io.StringIO(sheet.text), delimiter=delimiter, skipinitialspace=True)
    try:
        return _tidy(((reader.line_num, cells) for cells in reader), sheet.path)
    except csv.Error as error:
        raise refusal(sheet.path, reader.line_num, f"this is not a table ({error})", "Save it as CSV") from None


def _tidy(rows: Iterable[tuple[int, list[str]]], path: Path) -> Rows:
    kept = []
    for line, cells in rows:
        cells = [" ".join(cell.replace("\u200b", "").replace("\ufeff", "").split()) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept.append((line, cells))
        if len(kept) > limits.TABLE_ROWS or len(cells) > limits.TABLE_COLUMNS:
            problem = f"the table is over the limit of {limits.TABLE_ROWS:,} rows or {limits.TABLE_COLUMNS} columns"
            raise refusal(path, line, problem, "Keep only the table in this file")
    return kept


def _is_comment(cells: list[str]) -> bool:
    return len(cells) == 1 and cells[0].startswith("#")


def _units_row(cells: list[str]) -> dict[int, str]:
    """A row under the header that holds only units in brackets."""
    units = {i: re.fullmatch(r"[(\[]([^0-9].*)[)\]]", cell) for i, cell in enumerate(cells) if cell}
    return {i: unit[1] for i, unit in units.items() if unit} if all(units.values()) else {}


def _named_columns(path: Path, line: int, headings: list[str], columns: Columns) -> dict[int, tuple[str, str]]:
    named: dict[int, tuple[str, str]] = {}
    faults = []
    for i, heading in enumerate(headings):
        name, unit = columns.name(heading)
        if name in dict(named.values()):
            faults.append((f"the column {quote(heading)} is repeated", "Keep one of them"))
        elif name:
            named[i] = name, unit
        elif heading and not columns.others_allowed:
            hint = suggest(re.split(r" ?[(\[]", heading)[0], [*columns.texts, *columns.numbers])
            faults.append((f"the column {quote(heading)} is not known", hint))
    missing = [name for name in columns.required if name not in dict(named.values())]
    faults += [(f"the table has no column {quote(name)}", "Add it") for name in missing]
    if faults:
        raise ProjectError(Fault(str(path), line, "", *fault) for fault in faults)
    return named


def _decimal_mark(cells: list[str], delimiter: str) -> str | None:
    """The table's decimal mark, where its numbers show it; `1,250` and `1.250` alone show nothing."""
    marks = set()
    for cell in cells:
        digits = parts[1] if (parts := _NUMERIC.fullmatch(cell)) else ""
        separators = re.findall("[.,]", digits)
        if len(set(separators)) == 2 or (
            len(separators) == 1 and not re.fullmatch(r"[+\-−]?[1-9][0-9]{0,2}[.,][0-9]{3}", digits)
        ):
            marks.add(separators[-1])
    if len(marks) == 1:
        return marks.pop()
    commas = any("," in cell for cell in cells)
    return None if marks or commas or delimiter == ";" else "."


def _number(cell: str, mark: str | None, unit: str) -> str | None:
    """A cell with a decimal point and its unit, or None if it is ambiguous."""
    if not (parts := _NUMERIC.fullmatch(cell)) or re.search(r"['′’\"″”/:]", cell[: len(parts[1]) + 1]):
        return cell
    digits = parts[1]
    if mark is None and re.search("[.,]", digits):
        return None
    thousands = "." if mark == "," else ","
    if thousands in digits:
        if not re.fullmatch(rf"[+\-−]?[1-9][0-9]{{0,2}}([{thousands}][0-9]{{3}})+([{mark}][0-9]*)?", digits):
            return None
        digits = digits.replace(thousands, "")
    return (digits.replace(",", ".") + (parts[2] or f" {unit}")).strip()


def _workbook(data: bytes, path: Path) -> dict[str, Rows]:
    import openpyxl

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > limits.WORKBOOK_BYTES:
            problem = f"unpacked, the workbook is over the limit of {limits.WORKBOOK_BYTES:,} bytes"
            raise refusal(path, None, problem, "Keep only the table in this file")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)
            )
            return {
                page.title: _tidy(_worksheet(page, formulas[page.title], path), path)
                for page in values.worksheets
                if page.sheet_state == "visible"
            }
    except ProjectError:
        raise
    except Exception as error:  # A damaged workbook fails in zipfile, zlib, the XML parser or openpyxl.
        raise refusal(path, None, f"the workbook cannot be read ({error})", "Save it again as .xlsx") from None


def _worksheet(values: Any, formulas: Any, path: Path) -> Iterable[tuple[int, list[str]]]:
    for page in (values, formulas):
        page.reset_dimensions()  # Some programs write wrong ones.
    for line, (row, sources) in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True), start=1):
        if line > 2**20:
            raise refusal(path, line, "the worksheet has more rows than Excel allows", "Save it again as .xlsx")
        for cell, source in zip(row, sources, strict=True):
            if cell.value is None and source.data_type == "f" and cell.data_type == "n":
                problem = f"the formula in cell {source.coordinate} has no saved result"
                raise refusal(path, line, problem, "Open the workbook in a spreadsheet program and save it")
        yield line, [_cell_text(cell) for cell in row]


def _cell_text(cell: Any) -> str:
    if isinstance(cell.value, int | float) and not isinstance(cell.value, bool):
        return f"{cell.value * 100:.15g}%" if "%" in cell.number_format else f"{cell.value:.15g}"
    return "" if cell.value is None else str(cell.value)
