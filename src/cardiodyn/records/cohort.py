"""Cohort tables: which stretch of which record belongs to which person and class."""

import hashlib
import logging
import math
import os
import re
import unicodedata
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cardiodyn.errors import InputError, suggest
from cardiodyn.records.cohort_columns import (
    USUAL_COLUMNS,
    ColumnSettings,
    Header,
    find_header,
    listed,
    read_header,
)
from cardiodyn.records.covariates import check_covariate, known_value
from cardiodyn.records.files import Hints, files_of
from cardiodyn.records.table_lines import TableLines
from cardiodyn.records.text import LEGACY_NOTE, is_unicode, read_text

FORMAT_VERSION = 1
# The `database` of a user's own file.
FILE = "file"
_ANSWERS = {
    **dict.fromkeys(("1", "yes", "y", "true", "t"), True),
    **dict.fromkeys(("0", "no", "n", "false", "f"), False),
    "": None,
}
_UNUSED = (
    "These columns are not used: {}. The setting `columns` names any that are covariates, a site "
    "or folds."
)
# Terminal colour codes and NULs, which exports leave in cells unseen.
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|\x00")
RECORD_PATTERN = r"[A-Za-z0-9_-]+(?:/[A-Za-z0-9_-]+)*"


@dataclass(frozen=True)
class Row:
    """One stretch of one record. ``stop_s`` is ``None`` where it runs to the record's end.

    If the table has yes-or-no columns in place of a label, ``answers`` has each one's, or ``None``
    where it is unknown. A ``site``, ``fold`` or covariate that is missing is empty.
    """

    database: str
    record: str
    subject: str
    label: str
    start_s: float = 0.0
    stop_s: float | None = None
    answers: tuple[bool | None, ...] = ()
    site: str = ""
    fold: str = ""
    covariates: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        return f"{self.database}/{self.record}"


@dataclass(frozen=True)
class FileRow(Row):
    """A stretch of a user's file, and how to read it. ``record`` is made from its path.

    ``named`` is the path as the table has it, and ``parts`` are all the files that make up the
    recording. If they cannot be found, ``fault`` says why, and in which line of the table.
    """

    named: str = ""
    file: Path = Path()
    hints: Hints = field(default_factory=Hints)
    parts: tuple[Path, ...] = ()
    fault: str = ""


def read_cohort(
    path: Path,
    databases: Collection[str],
    columns: ColumnSettings = USUAL_COLUMNS,
    on_note: Callable[[str], None] | None = None,
) -> list[Row]:
    """Read and check a table of files, or of records from ``databases``.

    Notes name the lines that look like rows and are not used, and the columns that are not used.
    Another says if the table is not Unicode, and so is read as Windows-1252. Each is a warning in
    the log, and is also given to ``on_note``.
    """
    lines = _INVISIBLE.sub("", read_text(path)).split("\n")
    _check_version(path, lines)
    first, delimiter = find_header(path, lines, columns)
    table = TableLines(path, lines, first, delimiter)
    header = read_header(f"{path}, line {first + 1}", table.header, columns)
    cells_by_line, notes = table.rows(list(header.required.values()))
    rows: list[Row] = []
    earlier = _EarlierRows()
    for line, cells in cells_by_line.items():
        try:
            row = _parse(cells, header, databases, path.parent, line)
            earlier.add(row, line)
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
        rows.append(row)
    if not rows:
        advice = " ".join(notes) or "Add a row for each record."
        raise InputError(f"{path}: has a header but no records. {advice}")
    for place, name in enumerate(header.covariates):
        values = [row.covariates[place] for row in rows]
        check_covariate(path, name, dict(zip(cells_by_line, values, strict=True)))
    # An included table's further columns are for its readers.
    if header.unused and path.parent.parts[-2:] != ("workflow", "cohorts"):
        notes.append(_UNUSED.format(listed(header.unused)))
    if not is_unicode(path):
        notes.append(LEGACY_NOTE)
    for note in notes:
        logging.getLogger(__name__).warning("Note: %s: %s", path, note)
        if on_note:
            on_note(note)
    return rows


def fold_name(cell: object) -> str:
    """A fold as text, in which 9 and 9.0 are one."""
    return re.sub(r"^(\d+)\.0+$", r"\1", str(cell))


def _check_version(path: Path, lines: list[str]) -> None:
    stated = re.match(r"#\s*format_version\W+(\d+)", lines[0])
    if stated and int(stated[1]) > FORMAT_VERSION:
        raise InputError(f"{path}: is in cohort format {stated[1]}. Upgrade cardiodyn to read it.")


def _parse(
    texts: list[str], header: Header, databases: Collection[str], folder: Path, line: int
) -> Row:
    cells = {name: texts[place] for name, place in header.places.items()}
    for name in header.required:
        if not cells[name]:
            raise InputError(f"'{name}' is empty. Fill it in.")
    start_s = _number(cells, "start_s") or 0.0
    stop_s = _number(cells, "stop_s")
    if stop_s is not None and stop_s <= start_s:
        raise InputError(f"stop_s ({stop_s:g}) is not after start_s ({start_s:g}). Correct one.")
    answers = {name: _answer(name, texts[place]) for name, place in header.questions.items()}
    rest: dict[str, Any] = {
        "subject": _composed(cells["subject"]),
        "label": _label_of(answers) if answers else _composed(cells["label"]),
        "start_s": start_s,
        "stop_s": stop_s,
        "answers": tuple(answers.values()),
        "site": known_value(_composed(cells.get("site", ""))),
        "fold": fold_name(cells.get("fold", "")),
        "covariates": tuple(known_value(_composed(texts[i])) for i in header.covariates.values()),
    }
    if FILE in cells:
        file = folder / Path(cells[FILE]).expanduser()
        parts: tuple[Path, ...] = ()
        fault = ""
        try:
            parts = tuple(files_of(file))
            file = parts[0]
        except InputError as error:
            fault = f"line {line}: {error}"
        hints = _hints(cells)
        record = _record_name(file, folder, hints)
        rest |= {"named": cells[FILE], "file": file, "hints": hints, "parts": parts, "fault": fault}
        return FileRow(FILE, record, **rest)
    database = cells["database"].lower()
    if database not in databases:
        raise InputError(f"unknown database '{database}'. {suggest(database, databases)}")
    if not re.fullmatch(RECORD_PATTERN, cells["record"]):
        raise InputError(
            f"'{cells['record']}' is not a record name. Use letters, digits, _ and -, with / "
            "after a folder, and no suffix."
        )
    return Row(database, cells["record"], **rest)


def _composed(text: str) -> str:
    """An accent may be stored with its letter or after it, and must not make two people of one."""
    return unicodedata.normalize("NFC", text)


def _answer(column: str, cell: str) -> bool | None:
    word = fold_name(known_value(cell)).lower()
    if word not in _ANSWERS:
        raise InputError(
            f"{column} '{cell}' is neither yes nor no. Write 1 or 0, yes or no, true or false, or "
            "nothing if it is unknown. For a column of classes, give columns.label one name, and "
            "no list."
        )
    return _ANSWERS[word]


def _label_of(answers: dict[str, bool | None]) -> str:
    """A name for this combination of answers, such as "MI + CD?" where CD is unknown."""
    names = [name if yes else f"{name}?" for name, yes in answers.items() if yes is not False]
    return " + ".join(names) or "(none)"


def _record_name(file: Path, folder: Path, hints: Hints) -> str:
    """A name that is safe in any path or command, and the same wherever the folder is moved."""
    place = os.path.relpath(file.resolve(), folder.resolve())
    # The sheets of a workbook, or the variables of a MATLAB file, may be of different people.
    inside = {".xlsx": hints.sheet, ".xlsm": hints.sheet, ".mat": hints.variable}
    if part := inside.get(file.suffix.lower()):
        place += f"/{part}"
    stem = re.sub(r"[^A-Za-z0-9_-]+", "_", file.stem)[:60]
    return f"{stem}-{hashlib.sha256(os.fsencode(place)).hexdigest()[:8]}"


def _hints(cells: dict[str, str]) -> Hints:
    leads = cells.get("leads")
    decimal = cells.get("decimal", "").lower()
    skip_rows = _number(cells, "skip_rows")
    if skip_rows is not None and not skip_rows.is_integer():
        raise InputError(f"skip_rows '{cells['skip_rows']}' is not a whole number. Correct it.")
    return Hints(
        fs_hz=_number(cells, "fs_hz"),
        leads=tuple(lead.strip() for lead in leads.split(",")) if leads else None,
        unit=cells.get("unit") or None,
        decimal={"point": ".", "comma": ","}.get(decimal, decimal or None),
        skip_rows=None if skip_rows is None else int(skip_rows),
        time_column=cells.get("time_column") or None,
        variable=cells.get("variable") or None,
        sheet=cells.get("sheet") or None,
    )


def _number(cells: dict[str, str], name: str) -> float | None:
    text = cells.get(name, "")
    if not text:
        return None
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        raise InputError(
            f"{name} '{text}' may be thousands or a fraction. Write it without a thousands "
            "separator, or with other than three decimals."
        )
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise InputError(f"{name} '{text}' is not a number from 0 up. Give one, or nothing.")
    return value


class _EarlierRows:
    """The rows so far, indexed so that checking the next does not go through them all."""

    def __init__(self) -> None:
        self._spellings: dict[tuple[str, str], tuple[str, int]] = {}
        self._by_key: dict[str, list[tuple[Row, int]]] = {}
        self._folds: dict[str, tuple[str, int]] = {}

    def add(self, row: Row, line: int) -> None:
        """Refuse a row that contradicts an earlier one."""
        for name, ours in (("subject", row.subject), ("label", row.label), ("site", row.site)):
            theirs, where = self._spellings.setdefault((name, ours.casefold()), (ours, line))
            if ours != theirs:
                raise InputError(
                    f"{name} '{ours}' differs from '{theirs}' (line {where}) only in letter case. "
                    "Spell them alike, or apart."
                )
        fold, where = self._folds.setdefault(row.subject, (row.fold, line))
        if fold != row.fold:
            raise InputError(
                f"'{row.subject}' is in fold '{row.fold}' here, and in fold '{fold}' on line "
                f"{where}. Put all of a person's rows in one fold, or the scores will be too high."
            )
        of_record = self._by_key.setdefault(row.key, [])
        for other, where in of_record:
            if other.subject != row.subject:
                raise InputError(
                    f"{row.key} belongs to '{other.subject}' on line {where}. Give it one subject."
                )
            first_stop_s = min(row.stop_s or math.inf, other.stop_s or math.inf)
            if max(row.start_s, other.start_s) < first_stop_s:
                raise InputError(
                    f"{row.key} overlaps its row on line {where}. Remove or shorten one."
                )
        of_record.append((row, line))
