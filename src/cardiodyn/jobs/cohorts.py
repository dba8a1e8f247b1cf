"""The cohorts that the studies ask for, and what must be fetched for them."""

import csv
import json
import math
import re
import sys
from collections.abc import Iterable
from dataclasses import asdict, dataclass, fields, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from cardiodyn.errors import InputError, suggest
from cardiodyn.jobs.batches import Batches, content_name, make_batches
from cardiodyn.jobs.config_type import Config
from cardiodyn.jobs.design import without_left_out_folds
from cardiodyn.jobs.layout import WORKFLOW
from cardiodyn.records.cohort import FILE, FileRow, Row, read_cohort
from cardiodyn.records.cohort_columns import USUAL_COLUMNS, ColumnSettings
from cardiodyn.records.cohort_table import CohortTable
from cardiodyn.records.windows import Span

# The `database` of the simulator's records.
SIMULATED = "simulated"
SIMULATED_RECORD = r"(?:nsr|af|chf)(?:\d\d|[1-9]\d{2,3})"
# The data set of a user's own cohort.
OWN = "own"
# The folder of a batch's receipts says which rule makes them.
_FOLDERS = {FILE: "registered", SIMULATED: "simulated"}
_FETCHED = "fetched"
# A file's length is guessed from its size, as one lead of 16 bits at 250 Hz.
_BYTES_PER_S = 500
_EXAMPLES = 3


class Table(NamedTuple):
    """A cohort table's rows, and the notes on how it was read."""

    path: Path
    rows: tuple[Row, ...]
    notes: list[str]

    def examples(self) -> dict[str, dict[str, Any]]:
        """The first few of a user's files by key. They stand for the rest before those are read."""
        rows = {row.key: row for row in self.rows if isinstance(row, FileRow)}
        return {key: _file(rows[key], None) for key in sorted(rows)[:_EXAMPLES]}

    @property
    def is_included(self) -> bool:
        """Whether it is one of the project's own."""
        return self.path.parent == WORKFLOW / "cohorts"


def read_databases() -> dict[str, dict[str, str]]:
    """workflow/databases.tsv, by database."""
    with (WORKFLOW / "databases.tsv").open(encoding="utf-8") as file:
        return {row["database"]: row for row in csv.DictReader(file, delimiter="\t")}


@dataclass(frozen=True)
class Cohort(CohortTable):
    """A cohort table in batches, and what its study needs of each record.

    ``needs_ends`` asks for the beat annotations of those records that have a row without
    ``stop_s``, as it ends at the last beat.
    """

    folder: str
    batches: Batches
    needs_signals: bool
    needs_beats: bool
    needs_ends: bool

    def rows(self, key: str | None = None) -> list[dict[str, Any]]:
        """All rows, or one record's, as plain values that Snakemake can track in ``params``."""
        rows = self.table if key is None else self.rows_by_key[key]
        names = [field.name for field in fields(Row)]
        return [{name: getattr(row, name) for name in names} for row in rows]

    @cached_property
    def files(self) -> dict[str, str]:
        """A user's files as the table names them, by their keys."""
        return {row.key: row.named for row in self.table if isinstance(row, FileRow)}

    def spans(self, keys: Iterable[str] | None = None) -> dict[str, list[Span]]:
        """Each record's (start_s, stop_s), for work that a new label must not redo."""
        return {
            key: [(row.start_s, row.stop_s) for row in self.rows_by_key[key]]
            for key in (self.keys if keys is None else keys)
        }

    @cached_property
    def records(self) -> dict[str, dict[str, Any]]:
        """The database, name, subject and labels of each record, by its key."""
        return {
            key: {name: getattr(rows[0], name) for name in ("database", "record", "subject")}
            | {"label": ", ".join(dict.fromkeys(row.label for row in rows))}
            for key, rows in self.rows_by_key.items()
        }

    def receipts(self, keys: Iterable[str] | None = None) -> list[str]:
        """The receipts of all that the study needs of these records, or of every record."""
        wanted = set(self.keys if keys is None else keys)
        return [path for path, own in self.receipt_keys.items() if not wanted.isdisjoint(own)]

    @cached_property
    def receipt_keys(self) -> dict[str, list[str]]:
        """The records that each receipt covers, by its path."""
        database = self.table[0].database
        folder = f"{self.folder}/batches/{_FOLDERS.get(database, _FETCHED)}"
        found = {}
        for keys in self.batches.values():
            if self.needs_signals:
                found[f"{folder}/{content_name(keys)}.signals.json"] = keys
            if annotated := self._annotated(keys, database):
                found[f"{folder}/{content_name(annotated)}.beats.json"] = annotated
        return found

    def _annotated(self, keys: list[str], database: str) -> list[str]:
        """Those of a batch's records whose annotations are needed. Users' files have none."""
        if database == FILE:
            return []
        if self.needs_beats:
            return keys
        if not self.needs_ends:
            return []
        open_ended = [k for k in keys if any(row.stop_s is None for row in self.rows_by_key[k])]
        # The simulator writes a whole batch's annotations with its signals.
        return keys if open_ended and database == SIMULATED else open_ended


class CohortRegistry:
    """Rule files add their cohorts here, and the rules that fetch records look them up."""

    def __init__(
        self,
        dataset: str,
        batch_hours: float = math.inf,
        max_left_out_share: float = 0.0,
        simulated_s: float = 0.0,
        results: str | None = None,
    ) -> None:
        self.dataset = dataset
        results = results or f"results/{dataset}"
        self.folder = f"{results}/data"
        self.databases = read_databases()
        self.cohorts: list[Cohort] = []
        self._batch_hours = batch_hours
        self._max_left_out_share = max_left_out_share
        self._simulated_s = simulated_s
        self._keys_by_name: dict[str, list[str]] = {}
        self._other_receipts: dict[str, list[str]] = {}

    def add(
        self, study: str, source: str | Table, *, signals: bool, beats: bool, ends: bool = False
    ) -> Cohort:
        """Note what a study needs of a table, named as in workflow/cohorts/ or by its path."""
        path, table, _ = _read_table(source) if isinstance(source, str) else source
        durations_s: dict[str, float] = {}
        for row in table:
            self._check_origin(path, row)
            durations_s[row.key] = durations_s.get(row.key, 0) + self._rough_duration_s(row)
        self._refuse_many_missing(path, table)
        batches = make_batches(durations_s, self._batch_hours)
        cohort = Cohort(study, path, table, self.folder, batches, signals, beats, ends)
        self.cohorts.append(cohort)
        self._keys_by_name |= {content_name(keys): keys for keys in cohort.receipt_keys.values()}
        return cohort

    def add_receipt(self, study: str, path: str) -> None:
        """Note data that a study reads without a cohort table."""
        self._other_receipts.setdefault(study, []).append(path)

    def keys(self, name: str) -> list[str]:
        """The records of the receipt of this name."""
        return self._keys_by_name[name]

    def stop_s(self, key: str) -> float | None:
        """How far any study reads a record's signals; ``None`` for all of them."""
        stops = []
        for cohort in self.cohorts:
            if cohort.needs_signals:
                stops += [row.stop_s or math.inf for row in cohort.rows_by_key.get(key, [])]
        furthest = max(stops, default=math.inf)
        return None if furthest == math.inf else furthest

    def downloads(self, keys: Iterable[str]) -> dict[str, dict[str, Any]]:
        """Where each of PhysioNet's records is, and which annotation files it has."""
        found = {}
        for key in keys:
            database, _, record = key.partition("/")
            found[key] = {
                "release": f"{database}/{self.databases[database]['version']}",
                "record": record,
                "annotators": self.databases[database]["annotators"].split(","),
            }
        return found

    def file(self, key: str) -> dict[str, Any]:
        """One of a user's files, as far as any study reads it."""
        row = next(c.rows_by_key[key][0] for c in self.cohorts if key in c.rows_by_key)
        assert isinstance(row, FileRow)
        return _file(row, self.stop_s(key))

    def receipts(self, study: str) -> list[str]:
        """The receipts of all that one study reads."""
        cohorts = [cohort for cohort in self.cohorts if cohort.study == study]
        paths = {path for cohort in cohorts for path in cohort.receipt_keys}
        return [*sorted(paths), *self._other_receipts.get(study, [])]

    def rough_hours(self, table: Table) -> float:
        """About how much signal a table's rows hold."""
        return sum(map(self._rough_duration_s, table.rows)) / 3600

    def _rough_duration_s(self, row: Row) -> float:
        if row.stop_s is not None:
            return row.stop_s - row.start_s
        if isinstance(row, FileRow):
            return sum(part.stat().st_size for part in row.parts) / _BYTES_PER_S
        if row.database == SIMULATED:
            return self._simulated_s
        return float(self.databases[row.database]["typical_s"])

    def _refuse_many_missing(self, path: Path, table: tuple[Row, ...]) -> None:
        """A few files that cannot be found are left out later, with the unreadable ones."""
        faults = [row.fault for row in table if isinstance(row, FileRow) and row.fault]
        if len(faults) > self._max_left_out_share * len(table):
            others = f" So it is with {len(faults) - 1:,} more rows." if len(faults) > 1 else ""
            raise InputError(f"{path}, {faults[0]}{others}")

    def _check_origin(self, path: Path, row: Row) -> None:
        simulated = row.database == SIMULATED
        if row.database == FILE and self.dataset != OWN:
            raise InputError(
                f"{path}: lists your own files, which data set '{self.dataset}' must not hold. "
                f"Use `--config dataset={OWN}`."
            )
        digits = int(self.databases.get(row.database, {}).get("digits") or 0)
        if row.record.isdecimal() and len(row.record) < digits:
            raise InputError(
                f"{path}: {row.database} has no record {row.record}. A spreadsheet drops leading "
                f"zeros: write {row.record.zfill(digits)}, in a column formatted as text."
            )
        if simulated != (self.dataset == "demo"):
            raise InputError(
                f"{path}: {row.key} is {'simulated' if simulated else 'a real record'}, which "
                f"data set '{self.dataset}' must not hold. "
                f"Use `--config dataset={'demo' if simulated else 'excerpt'}`."
            )
        if simulated and not re.fullmatch(SIMULATED_RECORD, row.record):
            raise InputError(
                f"{path}: the simulator has no record '{row.record}'. Name it as nsr01, af01 "
                "or chf01, with any number."
            )


def dataset_for(config: Config) -> str:
    """The config's data set, except that a table of real records turns the demo into `own`."""
    dataset, path = config["dataset"], Path(config["cohort"]).expanduser()
    if dataset != "demo" or not path.is_file():
        return dataset
    if any(row.database == SIMULATED for row in configured_table(config).rows):
        return dataset
    results = config["results_dir"] or f"results/{OWN}"
    print(f"{path} lists real recordings: the results go to {results}/.", file=sys.stderr)
    return OWN


def configured_table(config: Config) -> Table:
    """The config's cohort, read by its ``columns``, and without the folds that are left out."""
    table = _read_table(config["cohort"], config["columns"])
    return table._replace(rows=without_left_out_folds(table.rows, config))


def _file(row: FileRow, stop_s: float | None) -> dict[str, Any]:
    """A user's file, how to read it, and the sizes and times that show whether it changed."""
    states = [part.stat() for part in row.parts]
    return {
        "path": str(row.file),
        "hints": asdict(replace(row.hints, stop_s=stop_s)),
        "state": [(state.st_size, state.st_mtime_ns) for state in states],
    }


def _read_table(name: str, columns: ColumnSettings = USUAL_COLUMNS) -> Table:
    """Several rule files ask for one table, which is checked, and gives its notes, only once."""
    path = _find_table(name)
    identity = path.resolve(), path.stat().st_mtime_ns
    return _read_unchanged_table(path, json.dumps(columns, sort_keys=True), *identity)


@cache
def _read_unchanged_table(path: Path, columns: str, *identity: object) -> Table:
    notes: list[str] = []
    rows = read_cohort(path, [*read_databases(), SIMULATED], json.loads(columns), notes.append)
    return Table(path, tuple(rows), notes)


def _find_table(name: str) -> Path:
    included = {path.stem: path for path in WORKFLOW.glob("cohorts/*.tsv")}
    if name in included:
        return included[name]
    if not Path(name).expanduser().is_file():
        raise InputError(
            f"{name}: no such cohort table. Give a file's path, or the name of an included "
            f"table. {suggest(Path(name).stem, included)}"
        )
    return Path(name).expanduser()
