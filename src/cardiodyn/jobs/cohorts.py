"""The cohorts that the studies ask for, and what must be fetched for them."""

import csv
import re
import sys
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any

from cardiodyn.errors import InputError, suggest
from cardiodyn.jobs.layout import WORKFLOW
from cardiodyn.records.cohort import FILE, FileRow, Row, read_cohort
from cardiodyn.records.files import files_of

SIMULATED = "simulated"
# The data set of a user's own cohort.
OWN = "own"
SIMULATED_RECORD = r"(?:nsr|af|chf)(?:\d\d|[1-9]\d{2,3})"


def read_databases() -> dict[str, dict[str, str]]:
    """workflow/databases.tsv, by database."""
    with (WORKFLOW / "databases.tsv").open(encoding="utf-8") as file:
        return {row["database"]: row for row in csv.DictReader(file, delimiter="\t")}


@dataclass(frozen=True)
class Cohort:
    """A checked cohort table. Each method takes one record's key, or none for every record."""

    study: str
    path: Path
    table: tuple[Row, ...]
    folder: str
    needs_signals: bool
    needs_beats: bool
    needs_ends: bool

    @property
    def keys(self) -> list[str]:
        """Each record once, as ``database/record``."""
        return list(dict.fromkeys(row.key for row in self.table))

    def rows(self, key: str | None = None) -> list[dict[str, Any]]:
        """Rows as plain values, which Snakemake can track in ``params``."""
        names = [field.name for field in fields(Row)]
        return [{n: getattr(r, n) for n in names} for r in self.table if key in (None, r.key)]

    def spans(self, key: str) -> list[tuple[float, float | None]]:
        """A record's (start_s, stop_s), for work that a new label must not redo."""
        return [(row.start_s, row.stop_s) for row in self.table if row.key == key]

    def records(self) -> dict[str, dict[str, Any]]:
        """Whose each record is, by key."""
        names = ("database", "record", "subject", "label")
        return {row.key: {name: getattr(row, name) for name in names} for row in self.table}

    def shard(self, index: int | str, count: int) -> dict[str, dict[str, Any]]:
        """Every ``count``-th record by key, with its spans and receipts: one job's share."""
        return {
            key: {"spans": self.spans(key), "signals": self.signals(key)[0], "ends": self.ends(key)}
            for key in self.keys[int(index) :: count]
        }

    def signals(self, key: str | None = None) -> list[str]:
        """The receipt of each row's signals."""
        return [f"{self.folder}/{r.key}.signals.json" for r in self.table if key in (None, r.key)]

    def beats(self, key: str | None = None) -> list[str]:
        """The receipt of each row's annotations. Users' own files have none."""
        return [f"{self.folder}/{row.key}.beats.json" for row in self._annotated(key)]

    def ends(self, key: str | None = None) -> list[str]:
        """The receipts of the annotations that tell where rows without ``stop_s`` end."""
        open_ended = [row for row in self._annotated(key) if row.stop_s is None]
        return [f"{self.folder}/{row.key}.beats.json" for row in open_ended]

    def _annotated(self, key: str | None) -> list[Row]:
        return [row for row in self.table if key in (None, row.key) and row.database != FILE]

    def require_people(self, per_class: int, reason: str) -> None:
        """Refuse the cohort unless it has two classes or more, each with enough people."""
        people: dict[str, set[str]] = {}
        for row in self.table:
            people.setdefault(row.label, set()).add(row.subject)
        if len(people) < 2:
            raise InputError(f"{self.path}: has one class. Give the records two labels or more.")
        for label, subjects in people.items():
            if len(subjects) < per_class:
                raise InputError(
                    f"{self.path}: class '{label}' has {len(subjects)} of the {per_class} people "
                    f"needed {reason}. Add people, or leave the class out."
                )

    def require_one_class_per_person(self) -> None:
        labels: dict[str, str] = {}
        for row in self.table:
            if labels.setdefault(row.subject, row.label) != row.label:
                raise InputError(
                    f"{self.path}: '{row.subject}' is in both '{labels[row.subject]}' and "
                    f"'{row.label}'. The {self.study} study needs one class for each person."
                )


class CohortRegistry:
    """Rule files register their cohorts here, so that a record is fetched once for them all."""

    def __init__(self, dataset: str) -> None:
        self.dataset = dataset
        self.folder = f"results/{dataset}/data"
        self.databases = read_databases()
        self.cohorts: list[Cohort] = []

    def add(
        self, study: str, name: str, *, signals: bool, beats: bool, ends: bool = False
    ) -> Cohort:
        """Read a table, named as in workflow/cohorts/ or by its path, and note what it needs."""
        path = _find_table(name)
        table = read_cohort(path, [*self.databases, SIMULATED])
        for row in table:
            self._check_origin(path, row)
        self.cohorts.append(Cohort(study, path, tuple(table), self.folder, signals, beats, ends))
        return self.cohorts[-1]

    def stop_s(self, key: str) -> float | None:
        """How far any study reads a record's signals; ``None`` for all of them."""
        cohorts = [cohort for cohort in self.cohorts if cohort.needs_signals]
        stops = [row.stop_s for cohort in cohorts for row in cohort.table if row.key == key]
        return None if None in stops else max(filter(None, stops), default=None)

    def file(self, record: str) -> dict[str, Any]:
        """A user's file, how to read it, and the sizes and times that show whether it changed."""
        rows = [row for cohort in self.cohorts for row in cohort.table if row.record == record]
        row = next(row for row in rows if isinstance(row, FileRow))
        states = [file.stat() for file in files_of(row.file)]
        return {
            "path": str(row.file),
            "hints": asdict(replace(row.hints, stop_s=self.stop_s(row.key))),
            "state": [(state.st_size, state.st_mtime_ns) for state in states],
        }

    def receipts(self, study: str) -> list[str]:
        """The receipts of all that one study reads."""
        cohorts = [cohort for cohort in self.cohorts if cohort.study == study]
        signals = [path for c in cohorts if c.needs_signals for path in c.signals()]
        beats = [path for c in cohorts if c.needs_beats for path in c.beats()]
        return sorted({*signals, *beats, *(p for c in cohorts if c.needs_ends for p in c.ends())})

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


def dataset_for(config: dict[str, Any]) -> str:
    """The config's data set, except that a table of real records turns the demo into `own`."""
    dataset, table = str(config["dataset"]), Path(str(config["cohort"])).expanduser()
    if dataset != "demo" or not table.is_file():
        return dataset
    rows = read_cohort(table, [*read_databases(), SIMULATED])
    if any(row.database == SIMULATED for row in rows):
        return dataset
    print(f"{table} lists real recordings: the results go to results/{OWN}/.", file=sys.stderr)
    return OWN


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
