"""The cells of a CSV, TSV or Excel file."""

import csv
import io
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mse_rel.project import limits
from mse_rel.project.errors import ProjectError, refusal
from mse_rel.project.files import decode, read_bytes

Rows = list[tuple[int, list[str]]]


class StoredNumber(str):
    """A workbook's numeric cell, whose decimal point is beyond doubt."""


@dataclass(frozen=True)
class Sheet:
    """A table's file. `pages` holds a workbook's cells; a text file is split once its columns are known."""

    path: Path
    text: str
    pages: dict[str, Rows] | None = None
    warning: str | None = None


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


def split(sheet: Sheet, delimiter: str) -> Rows:
    reader = csv.reader(io.StringIO(sheet.text), delimiter=delimiter, skipinitialspace=True)
    try:
        return _tidy(((reader.line_num, cells) for cells in reader), sheet.path)
    except csv.Error as error:
        raise refusal(sheet.path, reader.line_num, f"this is not a table ({error})", "Save it as CSV") from None


def _tidy(rows: Iterable[tuple[int, list[str]]], path: Path) -> Rows:
    kept = []
    for line, cells in rows:
        cells = [cell if isinstance(cell, StoredNumber) else _trimmed(cell) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept.append((line, cells))
        if len(kept) > limits.TABLE_ROWS or len(cells) > limits.TABLE_COLUMNS:
            problem = f"the table is over the limit of {limits.TABLE_ROWS:,} rows or {limits.TABLE_COLUMNS} columns"
            raise refusal(path, line, problem, "Keep only the table in this file")
    return kept


def _trimmed(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFC", cell).replace("\u200b", "").replace("\ufeff", "").split())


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
        return StoredNumber(f"{cell.value * 100:.15g}%" if "%" in cell.number_format else f"{cell.value:.15g}")
    return "" if cell.value is None else str(cell.value)
