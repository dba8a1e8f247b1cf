"""A cohort table that has been read, and the checks that studies make of its people."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from cardiodyn.errors import InputError
from cardiodyn.records.cohort import Row


@dataclass(frozen=True)
class CohortTable:
    """The rows of the table at ``path``, and the study that reads it."""

    study: str
    path: Path
    table: tuple[Row, ...]

    @cached_property
    def rows_by_key(self) -> dict[str, list[Row]]:
        """Each record's rows. A record's key is ``database/record``."""
        found: dict[str, list[Row]] = {}
        for row in self.table:
            found.setdefault(row.key, []).append(row)
        return found

    @property
    def keys(self) -> list[str]:
        """Each record once."""
        return list(self.rows_by_key)

    @property
    def n_people(self) -> int:
        return len({row.subject for row in self.table})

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
