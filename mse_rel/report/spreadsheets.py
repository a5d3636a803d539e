"""The result rows as CSV and Excel, in the project's units. A user's text is never a formula."""

import csv
from pathlib import Path
from typing import Any

from mse_rel.analysis.results import Analysis, columns, records
from mse_rel.analysis.rows import Check, Gap, Index
from mse_rel.formula.units import KINDS

Sheet = tuple[list[str], list[list[Any]]]
_FORCES = ("load", "resistance", "factored_load", "factored_resistance")
_KINDS = {
    "depth": "length",
    "required_length": "length",
    "required_area": "steel_area",
    "required_area_per_length": "steel_per_length",
}


def _sheet(rows: list[Any], row_type: Any, analysis: Analysis) -> Sheet:
    system, converted = analysis.project.units, []
    for row, record in zip(rows, records(rows), strict=True):
        kinds = dict(_KINDS)
        if row_type is Check and row.unit is not None:
            kinds |= dict.fromkeys(_FORCES, row.kind)
            record["unit"] = KINDS[row.kind].unit(system).label
        if row_type is Index and row.limit_state == "displacement":
            kinds["limit"] = "size"
        for name, kind in kinds.items():
            if record.get(name) is not None:
                record[name] /= KINDS[kind].unit(system).size
        converted.append(list(record.values()))
    return columns(row_type), converted


def write_table(file: Path, sheet: Sheet) -> None:
    def cell(value: Any) -> Any:
        # A spreadsheet would run text that starts like a formula; the apostrophe is its own mark for plain text.
        return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")) else value

    with file.open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows([cell(value) for value in row] for row in [sheet[0], *sheet[1]])


def write_csv(analysis: Analysis, folder: Path) -> None:
    write_table(folder / "checks.csv", _sheet(analysis.checks, Check, analysis))
    write_table(folder / "reliability.csv", _sheet(analysis.indices, Index, analysis))


def write_workbook(analysis: Analysis, file: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, (headers, rows) in _sheets(analysis).items():
        sheet = book.create_sheet(title)
        for row in [headers, *rows]:
            sheet.append([ILLEGAL_CHARACTERS_RE.sub("", value) if isinstance(value, str) else value for value in row])
        for cells in sheet.iter_cols():
            cells[0].font = Font(bold=True)
            texts = [cell for cell in cells if isinstance(cell.value, str)]
            for cell in texts:
                cell.data_type = "s"
            widest = max((len(cell.value) for cell in texts), default=0)
            sheet.column_dimensions[cells[0].column_letter].width = min(80, max(10, widest + 2))
        sheet.freeze_panes = "A2"
        sheet.auto_filter.ref = sheet.dimensions
    book.save(file)


def _sheets(analysis: Analysis) -> dict[str, Sheet]:
    from mse_rel.report.verdict import headline

    project, everything = analysis.project, analysis.as_dict()
    length = KINDS["length"].unit(project.units)
    area = KINDS["steel_area"].unit(project.units).label
    about = [
        ["Project", project.project.title],
        ["Revision", project.project.revision],
        ["Verdict", headline(analysis)[0]],
        [
            "Units",
            f"Depths and lengths in {length.label}, steel in {area}; loads as each row says. Runs and effects in m, "
            "kN, kPa.",
        ],
        ["SHA-256 of the input", project.digest],
        *(["Warning", text] for text in analysis.warnings),
    ]
    schedule = [
        [
            s.name,
            s.wall.section.station,
            s.wall.number(place),
            layer.depth / length.size,
            layer.product,
            layer.length / length.size,
            layer.strips,
            layer.coverage,
        ]
        for s in analysis.sections
        for place, layer in enumerate(s.wall.layers)
    ]
    sheets: dict[str, Any] = {
        "summary": (["item", "value"], about),
        "checks": _sheet(analysis.checks, Check, analysis),
        "reliability": _sheet(analysis.indices, Index, analysis),
        "not_checked": _sheet(analysis.gaps, Gap, analysis),
        "schedule": (["section", "station", "layer", "depth", "product", "length", "strips", "coverage"], schedule),
    }
    for name in ("runs", "effects"):
        flat = [{k: v for k, v in row.items() if k != "factors"} | row.get("factors", {}) for row in everything[name]]
        if keys := list(dict.fromkeys(key for row in flat for key in row)):
            sheets[name] = keys, [[row.get(key) for key in keys] for row in flat]
    return sheets
