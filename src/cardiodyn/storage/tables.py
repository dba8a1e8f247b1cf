"""Result tables: tab-separated UTF-8 whose column ``data`` says where they come from."""

import csv
import re
from pathlib import Path

import pandas as pd

from cardiodyn.errors import InputError
from cardiodyn.storage.atomic import replacing
from cardiodyn.storage.json_files import damaged

# Names such as 04043 or a class called 1 are text, whatever they look like.
_NAME_COLUMNS = (
    "database",
    "record",
    "subject",
    "label",
    "actual",
    "predicted",
    "task",
    "site",
    "data",
)
# What a spreadsheet would run as a formula gets a leading apostrophe, as does an apostrophe.
_FORMULA = re.compile(r"[=@'\t\r]|[+-](?![\d.]+(?:e[+-]?\d+)?$)")
# A large table's text is never held whole.
_CELLS_AT_A_TIME = 2_000_000


def write_table(path: str | Path, table: pd.DataFrame, data: str) -> None:
    """Write six significant digits. ``data`` is added unless the table has such a column."""
    if "data" not in table:
        table = table.assign(data=data)
    # claims.tsv gained `whose` after its other columns were released, and they keep their places.
    last = [name for name in ("data", "whose") if name in table]
    columns = [*table.columns.drop(last), *last]
    step = _CELLS_AT_A_TIME // len(columns) + 1
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        for first in range(0, max(len(table), 1), step):
            file.write(table_text(table.iloc[first : first + step][columns], 6, header=first == 0))
        _row_count(path).write_text(f"{len(table)}\n")


def table_text(table: pd.DataFrame, digits: int, header: bool = True) -> str:
    table = table.rename(columns=_guard)
    for name in table.select_dtypes(exclude=["number", "bool"]):
        table[name] = table[name].astype(object).map(_guard)
    options = {"sep": "\t", "index": False, "float_format": f"%.{digits}g", "lineterminator": "\n"}
    text = table.to_csv(**options, header=header)
    # Some versions of Python put no quotes round a carriage return, which would then end its row.
    return table.to_csv(**options, header=header, quoting=csv.QUOTE_ALL) if "\r" in text else text


def read_table(path: str | Path) -> pd.DataFrame:
    try:
        table = pd.read_csv(
            path,
            sep="\t",
            dtype=dict.fromkeys(_NAME_COLUMNS, str),
            keep_default_na=False,
            na_values=[""],
        )
        complete = Path(path).read_bytes().endswith(b"\n")
        if _row_count(path).exists():
            complete &= len(table) >= int(_row_count(path).read_text())
    except (OSError, ValueError) as error:
        raise damaged(path, error) from error
    if complete and "data" not in table:
        raise InputError(
            f"{path}: has no column `data`, which says where its numbers come from. Write it with "
            "cardiodyn.storage.tables.write_table, which adds that."
        )
    if not complete or table["data"].isna().any():
        raise damaged(path, "it is cut short")
    for name in table.select_dtypes(exclude=["number", "bool"]):
        table[name] = table[name].map(_unguard)
    return table.rename(columns=_unguard)


def remove_lone_row_counts(folder: Path) -> None:
    """Remove the hidden notes, at any depth, whose tables are gone."""
    for note in folder.rglob(".*.tsv.rows"):
        if not note.with_name(note.stem.removeprefix(".")).exists():
            note.unlink()


def _row_count(path: str | Path) -> Path:
    """A hidden note beside a table, as one that is cut at the end of a line still looks whole."""
    return Path(path).with_name(f".{Path(path).name}.rows")


def _guard(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def _unguard(cell: object) -> object:
    return cell.removeprefix("'") if isinstance(cell, str) else cell
