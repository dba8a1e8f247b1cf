"""A cohort table that has been read, and the checks that studies make of its people."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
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

    def require_people(self, per_class: int, reason: str, questions: Sequence[str] = ()) -> None:
        """Refuse the cohort unless it has two classes or more, each with enough people."""
        people = people_by_class(self.table, questions)
        if len(people) < 2:
            raise InputError(f"{self.path}: has one class. Give the records two labels or more.")
        for label, subjects in people.items():
            if len(subjects) < per_class:
                raise InputError(
                    f"{self.path}: class '{label}' has {len(subjects)} of the {per_class} people "
                    f"needed {reason}. Add people, or leave the class out."
                )

    def require_one_class_per_person(self) -> None:
        for subject, labels in labels_by_person(self.table).items():
            if len(labels) > 1:
                raise InputError(
                    f"{self.path}: '{subject}' is in both '{labels[0]}' and '{labels[1]}'. The "
                    f"{self.study} study needs one class for each person."
                )


def people_by_class(rows: Iterable[Row], questions: Sequence[str] = ()) -> dict[str, set[str]]:
    """With ``questions``, which name the rows' answers, the classes are each one's yes and no."""
    people: dict[str, set[str]] = {n: set() for q in questions for n in (q, f"not {q}")}
    for row in rows:
        if not questions:
            people.setdefault(row.label, set()).add(row.subject)
        for name, answer in zip(questions, row.answers, strict=True):
            if answer is not None:
                people[name if answer else f"not {name}"].add(row.subject)
    return people


def labels_by_person(rows: Iterable[Row]) -> dict[str, list[str]]:
    labels: dict[str, list[str]] = defaultdict(list)
    for row in rows:
        if row.label not in labels[row.subject]:
            labels[row.subject].append(row.label)
    return labels
