"""The layout of a text file, from its first lines: separator, decimal mark and first data row."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from cardiodyn.errors import InputError
from cardiodyn.records.formats.limits import MAX_CHANNELS
from cardiodyn.records.formats.text.cells import BLANKS, is_comment, kind, split
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.formats.text.header import is_header, is_setting

# A separator that no line holds.
ONE_COLUMN = "\x1f"
_SAMPLE_ROWS = 2000
_HEAD_ROWS = 5000


@dataclass(frozen=True)
class Layout:
    """``above`` holds the lines of ``head`` before the data, and ``columns`` its first cells.

    ``kinds`` says of each column whether it holds a "number", a "stamp" or "text". ``decimal`` is
    ``None`` if the first rows have whole numbers only.
    """

    head: Head
    separator: str
    decimal: str | None
    kinds: list[str]
    above: list[str]
    columns: list[list[str]]

    def decimal_in(self, index: int) -> str | None:
        """A column's decimal mark. One such as 0,026 proves its own, whatever the others have."""
        for cell in self.columns[index]:
            if found := re.fullmatch(r"[-+]?0([.,])\d+", cell):
                return found[1]
        return self.decimal


def is_data(cells: list[str], kinds: list[str]) -> bool:
    """Whether a row starts as the data rows do. A bad cell further on is an error, not a title."""
    found = (kind(cell) for cell, wanted in zip(cells, kinds, strict=False) if wanted != "text")
    first = next((each for each in found if each != "missing"), "missing")
    return first in ("number", "stamp") or (first == "missing" and all(cells[: len(kinds)]))


def read_layout(head: Head, decimal: str | None) -> Layout:
    path, lines = head.path, head.lines
    text = "\n".join(lines)
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", text.rstrip("\0") or text)) > 0.02 * len(text):
        raise _unknown(path, "is binary, in no format known here")
    filled = [line for line in lines if re.search(r"\d", line) and line.lstrip()[0] != "#"]
    # The later lines are data, however long the title is.
    body = [line for line in filled[len(filled) // 2 :][:_SAMPLE_ROWS] if not is_setting(line)]
    separator = _separator(body)
    if separator == ",":
        titles = _last_titles(lines)
        if _commas_are_decimal(path, titles, body, decimal):
            separator = ONE_COLUMN
        elif decimal != ".":
            _refuse_split_numbers(path, titles, body, decimal)
    body_rows = [split(line, separator) for line in body]
    kinds = _kinds(path, body_rows)
    width = len(kinds)
    while width > 1 and not any(any(row[width - 1 : width]) for row in body_rows):
        width -= 1
    found = ((i, split(line, separator)) for i, line in enumerate(lines))
    table = list(islice(((i, c) for i, c in found if any(c) and not is_comment(c)), _HEAD_ROWS))
    first = _first_data_row(path, table, lines, kinds[:width])
    start = table[first][0]
    # An empty last column is a lead that is off if the header names it, and else padding.
    if first and not is_setting(lines[table[first - 1][0]]):
        width = max(width, *(i + 1 for i, cell in enumerate(table[first - 1][1]) if cell))
    # It may also be a channel that ends early.
    numbered = [i + 1 for i, cell in enumerate(table[first][1]) if kind(cell) == "number"]
    kinds = kinds[: max([width, *numbered])]
    rows = [(cells + [""] * len(kinds))[: len(kinds)] for _, cells in table[first:][:_SAMPLE_ROWS]]
    columns = [list(column) for column in zip(*rows, strict=True)]
    numbers = [
        [cell for cell in column if kind(cell) == "number"]
        for column, holds in zip(columns, kinds, strict=True)
        if holds == "number"
    ]
    decimal = decimal or _decimal(path, numbers)
    return Layout(head, separator, decimal, kinds, lines[:start], columns)


def _first_data_row(
    path: Path, table: list[tuple[int, list[str]]], lines: list[str], kinds: list[str]
) -> int:
    rows = [cells for _, cells in table]
    for first, (i, cells) in enumerate(table):
        if is_setting(lines[i]) or len(cells) < len(kinds):
            continue
        if is_data(cells, kinds):
            return first + 1 if _numbers_its_columns(rows[first : first + 2]) else first
        # Right below a header, a row with a number is data, however broken its first cell is.
        numbered = any(kind(word) == "number" for cell in cells for word in cell.split()[-1:])
        if numbered and first and len(rows[first - 1]) == len(kinds) == len(cells):
            below_header = is_header(rows[first - 1]) and not is_setting(lines[table[first - 1][0]])
            if below_header and not is_header(cells):
                return first
    raise _unknown(path, "has no rows of numbers")


def _separator(body: list[str]) -> str:
    bare = [re.sub(r'"[^"]*"', "0", line).strip(" ") for line in body]

    def usual(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in bare) > len(bare)

    for separator in "\t;|":
        if usual(re.escape(separator)):
            return separator
    if usual(r"^[-+]?\d+(,\d+)?( +[-+]?\d+(,\d+)?)+$"):
        return ONE_COLUMN if _spaces_group_digits(bare) else BLANKS
    if usual(",") or sum(bool(re.fullmatch(r"[-+]?\d+,\d+", line)) for line in bare) > 1:
        return ","
    return BLANKS if usual(r"\S +\S") and not _spaces_group_digits(bare) else ONE_COLUMN


def _spaces_group_digits(lines: list[str]) -> bool:
    grouped = all(re.fullmatch(r"[-+]?\d{1,3}( \d{3})*([.,]\d+)?", line) for line in lines)
    return grouped and any(" " not in line or " 0" in line for line in lines)


def _last_titles(lines: list[str]) -> list[str]:
    """The cells of the last line near the top that has only words between its commas."""
    titles: list[str] = []
    for line in lines[:200]:
        cells = split(line, ",")
        has_only_words = all(kind(cell) == "text" or not cell for cell in cells)
        if any(cells) and has_only_words and not is_setting(line):
            titles = cells
    return titles


def _has_split_numbers(rows: list[str]) -> bool:
    # No whole number is written -0 or 05.
    return any(re.search(r"(^|,)-0,\d|\d,0\d", row) for row in rows)


def _commas_are_decimal(
    path: Path, titles: list[str], body: list[str], decimal: str | None
) -> bool:
    """Whether lines such as -285,00 hold one number each, and not two."""
    rows = [line.strip() for line in body if not re.search("[a-df-zA-DF-Z]", line)]
    if not rows:
        return False
    if all(re.fullmatch(r"[-+]?\d+(,\d+([eE][-+]?\d+)?)?", row) for row in rows):
        if decimal == "," or any("," not in row for row in rows) or _has_split_numbers(rows):
            return True
        if decimal == "." or len(titles) == 2:
            return False
        firsts = [int(row.partition(",")[0]) for row in rows]
        if len(set(firsts)) == len(firsts) > 9 and firsts == sorted(firsts):
            return False
        if len(titles) == 1:
            return True
        raise InputError(
            f"{path}: its rows may be two columns, or one number with a decimal comma. Give "
            "--decimal point for two columns, or --decimal comma for one."
        )
    if all(re.fullmatch(r"[-+]?\d{1,3}(,\d{3})*\.\d+", row) for row in rows):
        return any("," not in row for row in rows)
    if all(re.fullmatch(r"[-+]?\d{1,3}(\.\d{3})*,\d+", row) for row in rows):
        return any("." not in row for row in rows)
    return False


def _refuse_split_numbers(
    path: Path, titles: list[str], body: list[str], decimal: str | None
) -> None:
    """Stop if the commas that separate the columns also stand inside numbers."""
    table = [split(line, ",") for line in body]
    # Only the cells that are numbers count: a time stamp may have a point of its own.
    rows = [",".join(cell for cell in cells if kind(cell) == "number") for cells in table]
    if any("." in row for row in rows) or any('"' in line for line in body):
        return
    width = Counter(map(len, table)).most_common(1)[0][0]
    remedy = (
        "Export it with semicolons or with decimal points; if it has whole numbers only, give "
        "--decimal point."
    )
    if 1 < len(titles) < width and table[0][-1] and is_header(titles):
        raise InputError(
            f"{path}: its header has {len(titles)} cells and its rows {width}, so a decimal comma "
            f"splits the numbers: commas both separate its columns and mark decimals. {remedy}"
        )
    only_numbers = all(kind(cell) != "text" for cell in table[-1])
    if only_numbers and (decimal == "," or _has_split_numbers(rows)):
        raise InputError(
            f"{path}: commas seem to both separate its columns and mark decimals. {remedy}"
        )


def _kinds(path: Path, rows: list[list[str]]) -> list[str]:
    width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 0
    if width > MAX_CHANNELS:
        raise InputError(
            f"{path}: has {width:,} columns, and the limit is {MAX_CHANNELS}. Save it with a row "
            "for each sample and a column for each lead."
        )
    kinds = []
    for i in range(width):
        cells = [row[i] for row in rows if i < len(row)]
        found = Counter(kind(cell) for cell in cells)
        del found["missing"]
        # A column of dashes is a lead that is off, as is any with a few numbers.
        kinds.append(found.most_common(1)[0][0] if found else "number")
    if not {"number", "stamp"}.intersection(kinds):
        raise _unknown(path, "has no rows of numbers")
    return kinds


def _numbers_its_columns(rows: list[list[str]]) -> bool:
    """Whether the first row is the header 0,1,2 that pandas gives to unnamed columns."""
    names = rows[0][1:] if rows[0][0] == "" else rows[0]
    counted = len(rows[0]) > 1 and names == [str(i) for i in range(len(names))]
    return counted and len(rows) > 1 and (not rows[0][0] or all("." in cell for cell in rows[1]))


def _decimal(path: Path, columns: list[list[str]]) -> str | None:
    """The decimal mark that some number proves. 1,012 among 985 and 990 proves none."""
    proven: Counter[str] = Counter()
    doubtful = ""
    for cells in columns:
        marked = [cell for cell in cells if "," in cell or "." in cell]
        grouped = all(re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,]\d{3})+", cell) for cell in marked)
        if marked and grouped and any(re.fullmatch(r"[-+]?\d{3}", cell) for cell in cells):
            doubtful = marked[0]
        else:
            # A mark that a number repeats groups its digits.
            marks = (re.findall("[.,]", cell) for cell in marked)
            proven.update(found[-1] for found in marks if found.count(found[-1]) == 1)
    if doubtful and not proven:
        raise InputError(
            f"{path}: in {doubtful} the mark may group thousands or start decimals. Say which "
            "mark starts decimals with --decimal point or --decimal comma."
        )
    return proven.most_common(1)[0][0] if proven else None


def _unknown(path: Path, cause: str) -> InputError:
    suffix = path.suffix.lower()
    remedy = "Export it as EDF, or as text with a row for each sample or beat."
    if suffix in (".xlsx", ".xls", ".ods", ".numbers"):
        remedy = "Save the sheet as CSV, or as .xlsx without a password."
    elif suffix in (".zip", ".gz", ".bz2", ".xz", ".7z", ".npz"):
        remedy = "Unpack it first."
    elif suffix == ".dat":
        remedy = f"A WFDB signal file needs its header, {path.stem}.hea, beside it."
    return InputError(f"{path}: {cause}. {remedy}")
