"""The one reader of tables: CSV, TSV and Excel, as spreadsheets save them."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path

from mse_rel.project import limits
from mse_rel.project.errors import Fault, ProjectError, Unreadable, quote, refusal, suggest
from mse_rel.project.quantities import parse_unit
from mse_rel.project.sheets import Rows, Sheet, StoredNumber, split
from mse_rel.project.spelling import fold, match, narrow
from mse_rel.project.tree import Keys, Scalar

_HEADING = re.compile(r"(.+?) ?[(\[]([^()\[\]]*)[)\]]")
_LABELS = ("remark", "remarks", "note", "notes", "comment", "comments", "layer", "row", "no", "no.", "#")
_SUMMARIES = ("total", "totals", "sum", "mean", "average", "avg", "sd", "stdev", "cov")
_NUMERIC = re.compile(r"([+\-−]?[0-9.,][0-9.,' ]{0,60}(?<! )(?:[eE][+-]?[0-9]+)?)( ?[^0-9.,].*)?")
_DELIMITERS = ",;\t|"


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
        if len(heading) > 300:
            return None, ""
        parts = _HEADING.fullmatch(narrow(heading))
        for word, unit in [(heading, ""), *([(parts[1], parts[2].strip(" -"))] if parts else [])]:
            if name := match(word, [*self.numbers, *self.texts]) or self.alias(word):
                return name, unit
        return None, ""


def records(sheet: Sheet, columns: Columns) -> list[Keys]:
    """A block of keys for each row, without its blank cells. A number carries the unit of its heading."""
    ((header_line, headings), *body), delimiter = _table(sheet, columns)
    named = _named_columns(sheet.path, header_line, headings, columns)
    numeric = {i: unit for i, (name, unit) in named.items() if name in columns.numbers}
    body = [(line, cells) for line, cells in body if cells != headings and not _is_comment(cells)]
    if body and (units := _units_row(sheet.path, *body[0], numeric)):
        numeric, body = units, body[1:]
    if not body:
        raise refusal(sheet.path, header_line, "the table has no rows under its header", "Add them")
    typed = [cell for _, cells in body for i, cell in enumerate(cells) if i in numeric]
    mark = _decimal_mark([narrow(cell) for cell in typed if not isinstance(cell, StoredNumber)], delimiter)
    file, found, faults = str(sheet.path), [], []
    for line, cells in body:
        row = Keys({}, line=line, file=file)
        if fold(cells[0]).rstrip(":") in _SUMMARIES and named.get(0, ("run",))[0] == "run":
            faults.append(Fault(file, line, "", f"the row {quote(cells[0])} sums up the others", "Remove it"))
        for i, cell in enumerate(cells):
            try:
                if cell and i in named:
                    text = _number(cell, mark, numeric[i]) if i in numeric else cell
                    row.values[named[i][0]] = Scalar(text, quoted=True, line=line, file=file)
                elif cell and (i >= len(headings) or not (headings[i] or columns.others_allowed)):
                    remedy = "Name the column; if a decimal comma has split a number, use a point"
                    raise Unreadable(f"{quote(cell)} stands in a column with no heading", remedy)
            except Unreadable as error:
                faults.append(Fault(file, line, named.get(i, ("",))[0], error.problem, error.remedy))
        found.append(row)
    if faults:
        raise ProjectError(faults[: limits.FAULTS])
    return found


def _table(sheet: Sheet, columns: Columns) -> tuple[Rows, str]:
    """The rows from the header on, by the delimiter or on the worksheet that shows the most known headings."""
    pages = sheet.pages or {delimiter: split(sheet, delimiter) for delimiter in _DELIMITERS}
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
    patterns = {_numeric_cells(cells) for _, cells in pages[page][start + 1 :]}
    for line, cells in pages[page][:start]:
        if len(cells) > 1 and any(_numeric_cells(cells)) and _numeric_cells(cells) in patterns:
            raise refusal(sheet.path, line, "a row of values stands above the header", "Move the header to the top")
    return pages[page][start:], "," if sheet.pages else page


def _numeric_cells(cells: list[str]) -> tuple[bool, ...]:
    return tuple(bool(_NUMERIC.fullmatch(cell)) for cell in cells)


def _is_comment(cells: list[str]) -> bool:
    return len(cells) == 1 and cells[0].startswith(("#", "```"))


def _units_row(path: Path, line: int, cells: list[str], numeric: dict[int, str]) -> dict[int, str] | None:
    """The unit of each numeric column, if this row holds units and no numbers."""
    units = {i: narrow(cells[i]).strip("()[] -") if i < len(cells) else "" for i in numeric}
    if not any(i < len(cells) and cells[i] for i in numeric):
        return None
    try:
        sizes = {i: parse_unit(unit) for i, unit in units.items() if unit}
        disputed = [i for i in sizes if numeric[i] and parse_unit(numeric[i]) != sizes[i]]
    except Unreadable:
        return None
    if disputed:
        problem = f"the unit {quote(units[disputed[0]])} stands under a heading in {quote(numeric[disputed[0]])}"
        raise refusal(path, line, problem, "Keep one of them")
    return (
        {i: units[i] or unit for i, unit in numeric.items()} if sizes or not any(c.strip("-") for c in cells) else None
    )


def _named_columns(path: Path, line: int, headings: list[str], columns: Columns) -> dict[int, tuple[str, str]]:
    named: dict[int, tuple[str, str]] = {}
    faults = []
    for i, heading in enumerate(headings):
        name, unit = columns.name(heading)
        if name in dict(named.values()):
            faults.append((f"the column {quote(heading)} is repeated", "Keep one of them"))
        elif name:
            named[i] = name, unit
        elif heading and not columns.others_allowed and fold(heading) not in _LABELS:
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


def _number(cell: str, mark: str | None, unit: str) -> str:
    """A cell with a decimal point and its unit."""
    mark, cell = "." if isinstance(cell, StoredNumber) else mark, narrow(cell)
    if not (parts := _NUMERIC.fullmatch(cell)) or re.search(r"['′’\"″”/:]", cell[: len(parts[1]) + 1]):
        return cell
    digits, thousands = parts[1], "." if mark == "," else ","
    grouped = re.fullmatch(rf"[+\-−]?[1-9][0-9]{{0,2}}([{thousands}][0-9]{{3}})+([{mark or '.'}][0-9]*)?", digits)
    if (mark is None and re.search("[.,]", digits)) or (thousands in digits and not grouped):
        remedy = "Use one decimal mark throughout, and no separator of thousands"
        raise Unreadable(f"the separator in {quote(cell)} could mark decimals or thousands", remedy)
    return (digits.replace(thousands, "").replace(",", ".") + (parts[2] or f" {unit}")).strip()
