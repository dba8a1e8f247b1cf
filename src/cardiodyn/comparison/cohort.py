"""A cohort: rows that each have a person and a class, and the splits of those people."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cardiodyn.array_types import Columns, Integers, Mask
from cardiodyn.evaluation.plan import Plan, make_plan, sites_held_out
from cardiodyn.evaluation.splits import TEST, strata_of
from cardiodyn.evaluation.tasks import Task, tasks, yes_or_no
from cardiodyn.records.covariates import COVARIATES, as_features
from cardiodyn.records.windows import Tiling
from cardiodyn.storage.on_demand import OnDemand, together

# The columns that a window takes over from its row of the cohort table.
_OF_THE_TABLE = ("file", "site", "covariate_cells", COVARIATES)
# A larger column is read again whenever it is used.
_KEPT_BYTES = 25e6


@dataclass(frozen=True)
class Cohort:
    """A row is a stretch of a recording: at first a row of the table, and later one of its windows.

    ``person`` and ``classes`` give each row's place among the ``subjects`` and the ``labels``.
    ``columns`` holds all else that is known of the rows: ``key`` names the record, ``trains`` says
    whether to train on the row, and each family of features is an array of (rows, features).

    A table with yes-or-no columns has one of the ``questions`` for each, and a class is then a
    combination of answers. ``by_site`` holds each site out in turn.
    """

    labels: list[str]
    subjects: NDArray[np.str_]
    plan: Plan
    person: Integers
    classes: Integers
    columns: Columns
    questions: Sequence[Task] = ()
    by_site: Plan | None = None
    covariate_names: Sequence[str] = ()
    leads: Sequence[str] = ()

    @property
    def tasks(self) -> list[Task]:
        """The questions; or else the task of all classes, and then those of two sides."""
        return list(self.questions) or tasks(self.labels)

    @property
    def main_tasks(self) -> list[Task]:
        """Without those that only take a part of another."""
        return list(self.questions) or self.tasks[:1]

    def cases(self) -> tuple[Integers, Integers, Integers]:
        """Each case's person and class, and each row's case. A case is a person in one class."""
        pairs, case = np.unique(self.person * len(self.labels) + self.classes, return_inverse=True)
        return pairs // len(self.labels), pairs % len(self.labels), case

    def rows_of(self, keys: NDArray[np.str_], starts_s: ArrayLike) -> Integers:
        """The row in which each of these windows lies, or -1 if its record has none."""
        own_starts_s = self.columns.get("start_s", np.zeros(len(self.person)))
        rows_of_record = defaultdict(list)
        own_keys = self.columns["key"].tolist()
        for row in np.argsort(own_starts_s, kind="stable").tolist():
            rows_of_record[own_keys[row]].append(row)
        found = []
        for key, start_s in zip(keys.tolist(), np.asarray(starts_s), strict=True):
            rows = rows_of_record.get(key, [])
            n_begun = bisect_right(rows, start_s, key=lambda row: own_starts_s[row])
            found.append(rows[max(n_begun - 1, 0)] if rows else -1)
        return np.array(found, dtype=np.int64)

    def with_windows(self, windows: Columns) -> "Cohort":
        """The same people, with a row for each window of their records that has no ``flag``."""
        rows = self.rows_of(windows["key"], windows.get("start_s", np.zeros(len(windows["key"]))))
        used: Mask = rows >= 0
        if "flag" in windows:
            used &= windows["flag"] == ""
        rows = rows[used]
        own = OnDemand(windows, lambda name: windows[name][used], _KEPT_BYTES)
        kept = {name: self.columns[name][rows] for name in _OF_THE_TABLE if name in self.columns}
        return replace(
            self, person=self.person[rows], classes=self.classes[rows], columns=together(own, kept)
        )

    def own_windows(self, tilings: Iterable[tuple[str, Tiling]]) -> Iterator[tuple[str, Tiling]]:
        """Of some records' windows, those that are rows of this cohort."""
        starts_s = defaultdict(list)
        for key, start_s in zip(self.columns["key"].tolist(), self.columns["start_s"], strict=True):
            starts_s[key].append(start_s)
        for key, tiling in tilings:
            if key in starts_s:
                yield key, tiling.only(np.isin(tiling.starts_s, starts_s[key]))

    def with_columns(self, **columns: NDArray[Any]) -> "Cohort":
        return replace(self, columns=together(self.columns, columns))

    def with_plan(self, plan: Plan) -> "Cohort":
        return replace(self, plan=plan)

    def with_first_question(self) -> "Cohort":
        return replace(self, questions=self.questions[:1])

    def exchanged(self, places: Integers) -> "Cohort":
        """Each person in the place that ``places`` gives, and so with another's class and roles."""
        person = places[self.person]
        subjects = self.subjects[np.argsort(places)]
        return replace(self, subjects=subjects, person=person, classes=self.plan.strata[person])

    def shuffled(self, rng: np.random.Generator) -> "Cohort":
        """The cohort after its people have exchanged their labels at random."""
        all_are_tested = (self.plan.outer == TEST).any(axis=0).all()
        if all_are_tested and (self.classes == self.plan.strata[self.person]).all():
            # The folds go with the labels, and so stay balanced.
            return self.exchanged(np.argsort(rng.permutation(len(self.subjects))))
        _, classes, case = self.cases()
        return replace(self, classes=rng.permutation(classes)[case])


def label_order(found: Sequence[str], first: Sequence[str] = ()) -> list[str]:
    """The labels that are ``found``, each once: in the order of ``first``, then of name."""
    present = set(found)
    return [name for name in first if name in present] + sorted(present - set(first))


def make_cohort(
    key: ArrayLike,
    subject: ArrayLike,
    label: ArrayLike,
    labels: ArrayLike,
    validation: Mapping[str, Any],
    seed: int,
    partition: int = 1,
    **design: NDArray[Any],
) -> Cohort:
    """A row for each row of a table. ``design`` may hold the other arrays of jobs/people.py.

    People are in order of their classes, then of name, so the order of the rows does not matter.
    """
    order = np.asarray(labels).tolist()
    place_of = {name: place for place, name in enumerate(order)}
    classes = np.array([place_of[name] for name in np.asarray(label).tolist()], dtype=np.int64)
    names, by_name = np.unique(subject, return_inverse=True)
    strata = strata_of(by_name, classes)
    people = np.argsort(strata, kind="stable")
    person, strata = np.argsort(people)[by_name], strata[people]
    folds = design["fold"][np.unique(person, return_index=True)[1]] if "fold" in design else None
    plan = make_plan(strata, validation, seed, partition, folds)

    columns = {"key": np.asarray(key)}
    columns |= {name: design[name] for name in ("start_s", *_OF_THE_TABLE) if name in design}
    known = [
        as_features(cells.tolist()) for cells in np.transpose(design.get("covariate_cells", []))
    ]
    by_site = None
    if "site" in design:
        known.append(as_features(design["site"].tolist(), are_categories=True))
        by_site = sites_held_out(strata, person, design["site"], validation, seed)
    if known:
        columns[COVARIATES] = np.hstack(known)
    questions = []
    if "answers" in design:
        of_classes = design["answers"][np.unique(classes, return_index=True)[1]]
        questions = list(map(yes_or_no, design["questions"].tolist(), of_classes.T))
    covariate_names, leads = (np.asarray(design.get(n, [])) for n in ("covariate_names", "leads"))
    return Cohort(
        order,
        names[people],
        plan,
        person,
        classes,
        columns,
        questions,
        by_site,
        covariate_names.tolist(),
        leads.tolist(),
    )
