"""Excel workbooks, read with openpyxl. A sheet is written out as text, and read as any text is."""

import tempfile
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import islice
from pathlib import Path
from typing import Any, TextIO

import openpyxl

from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.channels import Channels
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.text.cells import kind
from cardiodyn.records.formats.text.readers import read_any_text

_MAX_ROWS = 1 << 20  # Excel's own limit.
_TOP_ROWS, _FEWEST_DATA_ROWS = 200, 20
# A column with fewer cells than this share of the fullest one holds remarks beside the data.
_REMARKS_SHARE = 0.05


def read_xlsx(path: Path, hints: Hints) -> Channels | FileBeats:
    with tempfile.TemporaryDirectory() as folder:
        ragged, table = Path(folder, "ragged"), Path(folder, "table")
        with ragged.open("w", encoding="utf-8", errors="replace") as file:
            filled, has_fractions, notes = _write_sheet(path, hints.sheet, file)
        _write_table(ragged, table, filled)
        # Numbers that the sheet stores as numbers are written with a point, in any language.
        if has_fractions:
            hints = replace(hints, decimal=".")
        content = read_any_text(path, hints, table)
    format_name = "xlsx" if isinstance(content, Channels) else "xlsx-rr"
    return replace(content, format=format_name, notes=notes + content.notes)


def _write_sheet(
    path: Path, wanted: str | None, file: TextIO
) -> tuple[Counter[int], bool, tuple[str, ...]]:
    """Gives the number of cells in each column, whether any is a fraction, and notes."""
    filled: Counter[int] = Counter()
    has_fractions = False
    n_characters = 0
    try:
        _check_sizes(path)
        # openpyxl warns of styles and extensions that it passes over.
        with warnings.catch_warnings(action="ignore"), path.open("rb") as source:
            book = openpyxl.load_workbook(source, read_only=True, data_only=True, keep_links=False)
            with closing(book):
                sheet, notes = _choose(path, book.worksheets, wanted)
                for row in _rows(path, sheet):
                    filled.update(i for i, value in enumerate(row) if value is not None)
                    has_fractions = has_fractions or any(isinstance(v, float) for v in row)
                    n_characters += file.write("\t".join(map(_as_text, row)) + "\n")
                    # Many cells can refer to one long text, which the file stores once.
                    _refuse_unpacked(path, n_characters)
    except InputError:
        raise
    # openpyxl reports a malformed file with whatever exception its parser trips over.
    except Exception:
        raise InputError(f"{path}: not a readable workbook. Save the sheet as CSV.") from None
    return filled, has_fractions, notes


def _refuse_unpacked(path: Path, n_bytes: int) -> None:
    limits.refuse_above(path, n_bytes, limits.MAX_UNPACKED_BYTES, "bytes when unpacked")


def _check_sizes(path: Path) -> None:
    """zipfile unpacks no more than the size that the archive states for each part."""
    with zipfile.ZipFile(path) as archive:
        parts = archive.infolist()
    _refuse_unpacked(path, sum(part.file_size for part in parts))
    # Sheets are read a row at a time, and the other parts whole.
    whole = sum(part.file_size for part in parts if "worksheets/" not in part.filename)
    limits.refuse_above(path, whole, limits.MAX_WHOLE_BYTES, "bytes of words and styles")


def _choose(path: Path, sheets: list[Any], wanted: str | None) -> tuple[Any, tuple[str, ...]]:
    """Sheets are often named after people, so messages give only their numbers."""
    if wanted is not None:
        for sheet in sheets:
            if sheet.title.casefold() == wanted.strip().casefold():
                return sheet, ()
        if wanted.strip().isdecimal() and 1 <= int(wanted) <= len(sheets):
            return sheets[int(wanted) - 1], ()
        raise InputError(
            f"{path}: has no such sheet. Give --sheet a name, or a number from 1 to {len(sheets)}."
        )
    if len(sheets) == 1:
        return sheets[0], ()
    index = next((i for i, sheet in enumerate(sheets) if _holds_data(path, sheet)), 0)
    return sheets[index], (f"Sheet {index + 1} of {len(sheets)} is read. --sheet chooses another.",)


def _holds_data(path: Path, sheet: Any) -> bool:
    top = islice(_rows(path, sheet), _TOP_ROWS)
    n_rows = sum(any(kind(_as_text(value)) == "number" for value in row) for row in top)
    return sheet.sheet_state == "visible" and n_rows >= _FEWEST_DATA_ROWS


def _rows(path: Path, sheet: Any) -> Iterator[list[Any]]:
    """Each row up to its last filled cell."""
    # Some programs state a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    for number, cells in enumerate(sheet.iter_rows(values_only=True), 1):
        limits.refuse_above(path, number, _MAX_ROWS, "rows or more")
        row = list(cells)
        while row and row[-1] is None:
            row.pop()
        limits.refuse_above(path, len(row), limits.MAX_CHANNELS, "columns")
        yield row


def _as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime | time):
        return value.isoformat(timespec="milliseconds")
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return " ".join(str(value).split())


def _write_table(ragged: Path, table: Path, filled: Counter[int]) -> None:
    """Give each row of numbers the same cells, without the remarks beside them."""
    fullest = max(filled.values(), default=0)
    kept = {i for i, count in filled.items() if count >= _REMARKS_SHARE * fullest}
    first, width = min(kept, default=0), max(kept, default=0) + 1
    with ragged.open(encoding="utf-8") as source, table.open("w", encoding="utf-8") as file:
        for line in source:
            cells = line.rstrip("\n").split("\t")
            cells += [""] * (width - len(cells))
            is_title = kind(cells[first]) == "text"
            if is_title and (len(kept) == 1 or not cells[width - 1]):
                file.write(line.lstrip("\t"))
            else:
                file.write("\t".join(cells[i] for i in sorted(kept)) + "\n")
