"""The header of a cohort table: which of its columns is what."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from typing_extensions import TypedDict

from cardiodyn.errors import InputError
from cardiodyn.setting_types import Distinct, Text

_SPAN = ("start_s", "stop_s")
_READING = ("fs_hz", "leads", "unit", "decimal")
_LAYOUT = ("skip_rows", "time_column", "variable", "sheet")
_SYNONYMS = {"path": "file"}
_ALIKE = {
    "start_s": ("start", "begin", "from"),
    "stop_s": ("stop", "end", "to"),
    "fs_hz": ("fs", "rate", "sampling"),
}
_DELIMITERS = "\t;,|"
_MOST_LISTED = 40


class ColumnSettings(TypedDict):
    """The config's ``columns`` section."""

    file: Text
    subject: Text
    label: Text | Distinct[Text]
    site: Text | None
    covariates: list[Text]
    fold: Text | None


USUAL_COLUMNS = ColumnSettings(
    file="file", subject="subject", label="label", site=None, covariates=[], fold=None
)


@dataclass(frozen=True)
class Header:
    """The places of a table's columns, from 0, by what each is for.

    ``places`` has those with one meaning, by our name for them. ``questions`` are yes-or-no columns
    that stand in place of ``label``. They and the ``covariates`` go by the user's names.
    """

    places: dict[str, int]
    questions: dict[str, int]
    covariates: dict[str, int]
    unused: list[str]

    @property
    def required(self) -> dict[str, int]:
        """The columns that every row must fill."""
        names = ("file", "database", "record", "subject", "label", "fold")
        return {name: self.places[name] for name in names if name in self.places}


def questions_of(columns: ColumnSettings) -> list[str]:
    """The yes-or-no columns that stand in place of a label, if there are any."""
    return [] if isinstance(columns["label"], str) else columns["label"]


def find_header(path: Path, lines: list[str], columns: ColumnSettings) -> tuple[int, str]:
    """The index of the header's line, and its delimiter."""
    known = {"database", "record", *(_plain(name) for _, name in _named(columns))}
    for index, line in enumerate(lines):
        for delimiter in _DELIMITERS:
            if len({_plain(cell) for cell in line.split(delimiter)} & known) >= 2:
                return index, delimiter
    # The first line of a table stands in, so that the error can list its columns.
    for index, line in enumerate(lines):
        delimiter = max(_DELIMITERS, key=line.count)
        if delimiter in line and not line.startswith("#"):
            return index, delimiter
    raise InputError(
        f"{path}: has no header row. Begin with the tab-separated names file, subject, label (or, "
        "for PhysioNet's records, database, record, subject, label)."
    )


def read_header(where: str, cells: list[str], columns: ColumnSettings) -> Header:
    """Refuse a header that lacks a needed column, or has what looks like a slip for one of ours."""
    names = [_plain(cell) for cell in cells]
    needed = _named(columns)
    of_files = _plain(columns["file"]) in names or not {"database", "record"} & {*names}
    if not of_files:
        needed = [("database", "database"), ("record", "record"), *needed[1:]]
    taken = [_plain(name) for _, name in needed]
    _refuse_repeats(where, names, needed)
    if missing := [name for _, name in needed if _plain(name) not in names]:
        raise InputError(_missing(where, missing, cells))
    optional = _SPAN + _READING + _LAYOUT if of_files else _SPAN
    others = [name for name in names if name and name not in (*taken, *optional)]
    for name in others:
        _refuse_slip(where, name, [column for column in optional if column not in names])

    def of_role(role: str) -> dict[str, int]:
        return {name: names.index(_plain(name)) for own, name in needed if own == role}

    places = {name: names.index(name) for name in optional if name in names and name not in taken}
    for role, name in needed:
        if role not in ("question", "covariate"):
            places[role] = names.index(_plain(name))
    unused = [cells[names.index(name)] for name in others]
    return Header(places, of_role("question"), of_role("covariate"), unused)


def listed(names: Sequence[str]) -> str:
    """Some names for a message. A table may have thousands of columns."""
    more = f" and {len(names) - _MOST_LISTED:,} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(name[:40] for name in names[:_MOST_LISTED]) + more


def _named(columns: ColumnSettings) -> list[tuple[str, str]]:
    """Each column that the settings name, after what it is for. The file comes first."""
    label = columns["label"]
    labels = [("label", label)] if isinstance(label, str) else [("question", n) for n in label]
    single = [("site", columns["site"]), ("fold", columns["fold"])]
    return [
        ("file", columns["file"]),
        ("subject", columns["subject"]),
        *labels,
        *((role, name) for role, name in single if name is not None),
        *(("covariate", name) for name in columns["covariates"]),
    ]


def _plain(cell: str) -> str:
    name = re.sub(r"[\s-]+", "_", cell.strip(' "\xa0').lower())
    return _SYNONYMS.get(name, name)


def _refuse_repeats(where: str, names: list[str], needed: list[tuple[str, str]]) -> None:
    for name in filter(None, names):
        if names.count(name) > 1:
            raise InputError(f"{where}: column '{name}' appears twice. Remove one.")
    # A file may stand for its person, and a site for its fold. A covariate would give a class away.
    predictors = [_plain(name) for role, name in needed if role in ("site", "covariate")]
    classes = [_plain(name) for role, name in needed if role in ("label", "question")]
    for name in predictors:
        if predictors.count(name) > 1 or name in classes:
            raise InputError(
                f"config: columns names '{name}' twice among label, site and covariates. "
                "Keep it in one of them."
            )


def _missing(where: str, missing: list[str], cells: list[str]) -> str:
    quoted = ", ".join(f"'{name}'" for name in missing)
    fault = f"column {quoted} is missing" if len(missing) == 1 else f"columns {quoted} are missing"
    return (
        f"{where}: {fault}. The columns there are: {listed([cell for cell in cells if cell])}. Add "
        "what is missing, or name your own with the setting `columns`, as in "
        "`--config columns='{file: filename, subject: patient, label: diagnosis}'`."
    )


def _refuse_slip(where: str, name: str, absent: list[str]) -> None:
    """Other columns are the user's own, but a mistyped stop_s would turn an hour into a day."""
    alike = get_close_matches(name, [n for n in absent if n not in _LAYOUT], cutoff=0.7)
    alike += [column for column in absent if name.split("_")[0] in _ALIKE.get(column, ())]
    # Words such as "time" and "variables" are too common to be taken for a slip.
    alike += get_close_matches(name, {"skip_rows", "time_column"} & {*absent}, cutoff=0.9)
    if alike:
        raise InputError(
            f"{where}: unknown column '{name}'. Did you mean '{alike[0]}'? If not, rename it."
        )
