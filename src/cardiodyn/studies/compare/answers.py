"""What a user's cohort is asked, and the answers in words. The main pipeline gives them all."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.planted import NOISE, PLANTED
from cardiodyn.evaluation.claims import (
    NEGLIGIBLE,
    NOT_REPRODUCED,
    NOT_TESTABLE,
    REPRODUCED,
    Cases,
    Claim,
    Estimate,
    Finding,
    gains,
    open_question,
    prefaced,
)
from cardiodyn.evaluation.tasks import Task
from cardiodyn.features.names import LEVEL
from cardiodyn.pipelines.names import LOGISTIC
from cardiodyn.records.covariates import COVARIATES
from cardiodyn.studies.compare.design import ALL, ALL_SITES, CONTROL_NAMES, WINDOW

# How each of these questions begins, by which the report knows them.
QUESTION = "Does the ECG"
# From this Cramér's V on, site and class count as one.
CONFOUNDED = 0.9
_FEW_PEOPLE = 20
_WORDS = {REPRODUCED: "Yes", NOT_REPRODUCED: "No", NOT_TESTABLE: "Open"}


@dataclass(frozen=True)
class Answers:
    """The questions about one task of a cohort, from the ``tables`` of the comparison."""

    cohort: Cohort
    task: Task
    tables: Mapping[str, pd.DataFrame]

    def claims(self) -> list[Claim]:
        """The main question comes first: the one that the design makes the fairest."""
        within, added = list(self._within_people()), list(self._added())
        found = [*added, self._told_apart(), *self._sites()]
        found = within + found if self._is_mostly_paired else found + within
        if self._is_confounded:
            why = "Site and class cannot be told apart in this cohort."
            return [replace(claim, verdict=NOT_TESTABLE, data=why) for claim in found]
        return found

    def paragraph(self) -> str:
        """The answer to the main question, and the figures behind it."""
        main, areas = self.claims()[0], self._rows("areas")
        words = []
        if self._is_confounded:
            words.append(
                f"Site and class cannot be told apart in this cohort (Cramér's V is "
                f"{self._association:.2f}), so any difference may be one between sites."
            )
        answer = _WORDS[main.verdict]
        words.append(f"{main.claim} {answer}: {main.held_out}.")
        words.append(
            f"On its own the ECG has a ROC area of {_area(areas, ALL):.2f}, where 0.5 is chance"
        )
        if COVARIATES in areas.index:
            words[-1] += f", against {_area(areas, COVARIATES):.2f} for {self._known} alone"
        words[-1] += f". The leads' raw offset and gain alone have {areas.area[LEVEL]:.2f}."
        return " ".join(words)

    def _told_apart(self) -> Claim:
        wording = f"{QUESTION} tell {self._classes} in held-out people?"
        return _cases(self._rows("areas"), "area").question(wording, _above_chance, self._data)

    def _added(self) -> Iterator[Claim]:
        if len(rows := self._rows("added")):
            wording = f"{QUESTION} add to {self._known} in telling {self._classes}?"
            yield _cases(rows, "gain").question(wording, _gains_area, self._data)

    def _sites(self) -> Iterator[Claim]:
        if not len(rows := self._rows("sites")):
            return
        wording = f"{QUESTION} tell {self._classes} at a site that it was not trained on?"
        if rows.people[ALL]:
            yield _cases(rows, "area").question(wording, _above_chance, self._data)
        else:
            yield open_question(wording, "No site that can be held out has two classes.")

    def _within_people(self) -> Iterator[Claim]:
        def in_most(share: Estimate) -> Finding:
            return Finding(share.low > 0.5, f"the right way in {share:.0%}")

        if len(rows := self._rows("within_person")):
            wording = f"{QUESTION} tell {self._classes} within one person?"
            mean = Estimate.of(rows.loc[ALL], "difference")
            preface = f"in {rows.people[ALL]:,} people the score moves by {mean:+.3f}"
            yield _cases(rows, "share").question(wording, in_most, self._data, preface)

    def _rows(self, name: str) -> pd.DataFrame:
        """This task's rows of a table for logistic regression, by family."""
        table = self.tables[name]
        if "note" in table:
            return table[:0]
        wanted = {"task": self.task.name, "classifier": LOGISTIC, "site": ALL_SITES}
        for column, value in wanted.items():
            if column in table:
                table = table[table[column] == value]
        return table.set_index("family")

    @property
    def _association(self) -> float:
        rows = self._rows("sites")
        return float(rows.association[ALL]) if len(rows) else 0.0

    @property
    def _is_confounded(self) -> bool:
        return self._association >= CONFOUNDED

    @property
    def _is_mostly_paired(self) -> bool:
        rows = self._rows("within_person")
        return len(rows) > 0 and 2 * rows.people[ALL] >= self._rows("areas").people[ALL]

    @property
    def _classes(self) -> str:
        sides = self.task.sides
        return " from ".join(sides) if len(sides) == 2 else f"the {len(sides)} classes apart"

    @property
    def _known(self) -> str:
        return in_words(known_besides(self.cohort))

    @property
    def _data(self) -> str:
        return f"{self._rows('areas').people[ALL]:,} held-out people."


def known_besides(cohort: Cohort) -> list[str]:
    """The names of all that the baseline without an ECG is given."""
    return [*cohort.covariate_names, *(["site"] if "site" in cohort.columns else [])]


def in_words(names: list[str]) -> str:
    """Such as "age, sex and site"."""
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def caveats(cohort: Cohort, tables: Mapping[str, pd.DataFrame], has_controls: bool) -> str:
    """What a reader must know before quoting an answer."""
    classes, words = tables["diagnostics"], []
    smallest = classes[classes.level == WINDOW].sort_values("people", kind="stable").iloc[0]
    if smallest.people < _FEW_PEOPLE:
        words.append(
            f"Only {smallest.people} people of class {smallest.label} were tested, so the "
            "intervals are themselves unsure."
        )
    if "site" not in cohort.columns:
        words.append("No site was named: if the classes differ in recorder, the ECG may show that.")
    if not cohort.covariate_names:
        words.append(
            "No covariates were named: the ECG shows age and sex, which may go with class."
        )
    if not has_controls:
        words.append("The controls that repeat the comparison were skipped.")
    words.append("A no means that none was seen in this cohort, and not that there is none.")
    return " ".join(words)


def _cases(rows: pd.DataFrame, column: str) -> Cases[Estimate]:
    real, positive, negative = (Estimate.of(rows.loc[n], column) for n in (ALL, PLANTED, NOISE))
    return Cases(real, (CONTROL_NAMES[PLANTED], positive), (CONTROL_NAMES[NOISE], negative))


def _area(rows: pd.DataFrame, family: str) -> Estimate:
    return Estimate.of(rows.loc[family], "area")


def _above_chance(area: Estimate) -> Finding:
    return Finding(area.low > 0.5, f"ROC area {area:.3f}")


def _gains_area(gain: Estimate) -> Finding:
    # A ROC area runs from 0.5 to 1, so half of a kappa's gain means as much.
    return prefaced("in ROC area", gains(gain, NEGLIGIBLE / 2))
