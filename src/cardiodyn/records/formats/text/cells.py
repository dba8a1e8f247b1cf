"""What a cell of a text file holds: a number, a time stamp, a missing value or words."""

import csv
import re
import unicodedata
from functools import lru_cache

BLANKS = " "
# Sketches for the AD8232 print "!" while a lead is off.
MISSING = (
    "",
    "-",
    "--",
    "?",
    "!",
    "NA",
    "N/A",
    "#N/A",
    "#NV",
    "NaN",
    "nan",
    "NULL",
    "null",
    "None",
)
_MISSING = {word.lower() for word in MISSING} | {"–", "—", "inf", "-inf", "+inf"}
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]")
_NUMBER = re.compile(r"[-+]?(\d[\d.,]*( \d{3}[\d.,]*)*|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE)
_DATE = re.compile(r"\d+\.\d\d?\.\d+")
_STAMP = re.compile(r"\[?([\d./-]+,?[ T_]+)?\d+:\d\d(?!\d).{0,32}")
# Single quotes surround rdsamp's times, mark text in spreadsheets, and group Swiss digits.
_PLAIN = {"−": "-"} | dict.fromkeys("'\u2019\ufeff\u200b\x1a", "")


def plain(text: str) -> str:
    """The text without the typographic forms of signs and blanks."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text)
    for fancy, simple in _PLAIN.items():
        if fancy in text:
            text = text.replace(fancy, simple)
    return text


def split(line: str, separator: str) -> list[str]:
    if '"' in line:
        line = line.strip() if separator == BLANKS else line
        cells = next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(None if separator == BLANKS else separator)
    return [cell.strip() for cell in cells]


@lru_cache(maxsize=1024)
def kind(cell: str) -> str:
    if _NUMBER.fullmatch(cell) and not _DATE.fullmatch(cell):
        return "number"
    if cell.lower() in _MISSING or _SPREADSHEET_ERROR.fullmatch(cell):
        return "missing"
    return "stamp" if _STAMP.fullmatch(cell) else "text"


def is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("#") and kind(cells[0]) != "missing"


def number(cell: str, decimal: str | None) -> str:
    """A number as Python writes it. With a known decimal mark, the other one may group digits."""
    if decimal and re.match(rf"[-+]?[1-9]\d{{0,2}}([^\d{decimal}]\d{{3}})+($|[{decimal}])", cell):
        cell = cell.replace("," if decimal == "." else ".", "")
    return cell.replace(" ", "").replace(",", ".")


def unpadded(line: str) -> str:
    """A line of one cell, without the quotes and the empty cells that a spreadsheet adds."""
    return line.strip().rstrip("\t;, ").strip('" ')
