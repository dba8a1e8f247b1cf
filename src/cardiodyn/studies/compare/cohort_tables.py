"""The tables that a referee asks of a cohort, in its main tasks and the first partition."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats.contingency import association, crosstab

from cardiodyn.array_types import Floats, Mask
from cardiodyn.comparison import diagnostics
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.performance import Performance, with_intervals
from cardiodyn.comparison.planted import NOISE, PLANTED
from cardiodyn.comparison.predictions import Predictions, Results
from cardiodyn.evaluation.claims import not_applicable
from cardiodyn.evaluation.metrics import balanced_weights
from cardiodyn.evaluation.tasks import LEFT_OUT, Task
from cardiodyn.pipelines.names import LEAST_SQUARES, LOGISTIC
from cardiodyn.records.covariates import COVARIATES, as_numbers
from cardiodyn.studies.compare.design import ALL, ALL_SITES, LEVELS, PERSON, families_in, plus
from cardiodyn.studies.compare.scoreboard import Scoreboard

_MOST_CATEGORIES = 6


def by_class(board: Scoreboard) -> pd.DataFrame:
    """diagnostics.tsv. The class that is called is the one with the highest score."""
    rows = []
    for names, task, windows in _pipelines(board, {}):
        for level in LEVELS:
            own = windows.by_person() if level == PERSON else windows
            rows += [
                names
                | {"level": level, "label": label, "people": own.where(own.actual == side).n_people}
                | {"windows": np.sum(windows.actual == side)}
                | diagnostics.of_one_class(own, side, board.draws)
                for side, label in enumerate(task.sides)
            ]
    return pd.DataFrame(rows)


def calibration(board: Scoreboard) -> pd.DataFrame:
    """Logistic regression is trained as if the classes were equally common, and is judged so."""
    rows = []
    for names, task, own in _pipelines(board, {}):
        if names["classifier"] == LEAST_SQUARES:
            continue
        is_balanced = names["classifier"] == LOGISTIC
        weights = balanced_weights(own.actual) if is_balanced else np.ones(len(own))
        # With two sides the second repeats the first.
        for side, label in enumerate(task.sides if len(task.sides) > 2 else task.sides[:1]):
            bins = diagnostics.calibration(own, side, weights, board.draws)
            rows += [names | {"label": label} | one for one in bins]
    return pd.DataFrame(rows)


def within_person(board: Scoreboard, made_up: Results) -> pd.DataFrame:
    rows = [
        names | found
        for names, _, own in _pipelines(board, made_up)
        if (found := diagnostics.within_people(own, board.draws))
    ]
    return pd.DataFrame(rows) if rows else not_applicable("too few people are in two classes")


def added(board: Scoreboard, results: Results) -> pd.DataFrame:
    """The ROC area of each family together with the covariates, and its gain over them alone.

    Covariates that fall below chance, by the luck of the folds, count as at chance.
    """
    if COVARIATES not in board.cohort.columns:
        return not_applicable("the setting `columns` names no covariates and no site")
    rows = []
    for task in board.cohort.main_tasks:
        alone = Performance(board.partitions[0][task.name, COVARIATES, LOGISTIC], board.draws).area
        rows.append({"task": task.name, "family": COVARIATES} | with_intervals(area=alone))
        for family in [*families_in(board.cohort), PLANTED, NOISE]:
            if family != COVARIATES:
                area = Performance(results[task.name, plus(family), LOGISTIC], board.draws).area
                scores = with_intervals(area=area, gain=area - np.maximum(alone, 0.5))
                rows.append({"task": task.name, "family": family} | scores)
    return pd.DataFrame(rows)


def sites(board: Scoreboard, results: Results) -> pd.DataFrame:
    """Each site's scores when it is held out, and then their mean, weighted by their people.

    A site that holds one class has no ROC area. ``association`` is Cramér's V of site and class.
    """
    cohort = board.cohort
    if "site" not in cohort.columns:
        return not_applicable("the setting `columns` names no site")
    rows = []
    for task in cohort.main_tasks:
        for family in (ALL, COVARIATES, PLANTED, NOISE):
            names = {"task": task.name, "family": family}
            areas, sizes = [], []
            for site in cohort.by_site.names if cohort.by_site else ():
                own = results[task.name, family, site]
                own = own.where(cohort.columns["site"][own.rows] == site)
                if not len(own):
                    continue
                found = Performance(own, board.draws)
                area = _mean_of_known(found.areas)
                accuracy = np.average(own.called == own.actual)
                counts = {"site": site, "people": own.n_people, "accuracy": accuracy}
                rows.append(names | counts | with_intervals(area=area))
                if np.isfinite(area[0]):
                    areas.append(area)
                    sizes.append(own.n_people)
            mean = _mean_of_known(np.reshape(areas, (len(areas), len(board.draws))), sizes)
            overall = {"site": ALL_SITES, "people": sum(sizes)} | with_intervals(area=mean)
            rows.append(names | overall | {"association": _site_and_class(cohort, task)})
    return pd.DataFrame(rows)


def people(cohort: Cohort) -> pd.DataFrame:
    """Each class's size, covariates and sites. Of a person's rows in a class, the first counts."""
    columns = dict(
        zip(
            cohort.covariate_names,
            cohort.columns.get("covariate_cells", np.empty((0, 0))).T,
            strict=True,
        )
    )
    if "site" in cohort.columns:
        columns["site"] = cohort.columns["site"]
    rows = []
    for task in cohort.main_tasks:
        for side, label in enumerate(task.sides):
            own = task.targets(cohort.classes) == side
            firsts = np.flatnonzero(own)[np.unique(cohort.person[own], return_index=True)[1]]
            counts = {
                "people": len(firsts),
                "records": len(set(cohort.columns["key"][own].tolist())),
                "windows": own.sum(),
            }
            rows += [(label, name, f"{count:,}") for name, count in counts.items()]
            rows += [
                (label, *line)
                for name, cells in columns.items()
                for line in _summary(name, cells, firsts)
            ]
    return pd.DataFrame(rows, columns=["label", "characteristic", "value"])


def _pipelines(
    board: Scoreboard, made_up: Results
) -> Iterator[tuple[dict[str, Any], Task, Predictions]]:
    """The columns that name each pipeline of the main tasks, with its task and its predictions."""
    for task in board.cohort.main_tasks:
        for (name, family, classifier), own in (board.partitions[0] | made_up).items():
            if name == task.name:
                yield {"task": name, "family": family, "classifier": classifier}, task, own


def _mean_of_known(values: Floats, weights: list[int] | None = None) -> Floats:
    """Of each column's values that are not NaN; NaN if it has none."""
    counted = np.isfinite(values) * np.reshape(1 if weights is None else weights, (-1, 1))
    totals = counted.sum(axis=0)
    return (np.nan_to_num(values) * counted).sum(axis=0) / np.where(totals > 0, totals, np.nan)


def _site_and_class(cohort: Cohort, task: Task) -> float:
    """1 if either gives the other away, and 0 if they are independent."""
    sides = task.targets(cohort.classes)
    used: Mask = sides != LEFT_OUT
    counts = crosstab(cohort.columns["site"][used], sides[used]).count
    return float(association(counts)) if min(counts.shape) > 1 else 0.0


def _summary(name: str, cells: Any, rows: Any) -> Iterator[tuple[str, str]]:
    """A covariate in some rows: its median and quartiles, or the shares of its commonest values."""
    numbers = None if name == "site" else as_numbers(cells.tolist())
    values, counts = np.unique(cells[cells != ""], return_counts=True)
    if numbers is None or len(values) <= 2:
        for value in values[np.argsort(-counts, kind="stable")[:_MOST_CATEGORIES]]:
            yield f"{name}: {value}", f"{np.mean(cells[rows] == value):.0%}"
    elif np.isfinite(numbers[rows]).any():
        low, median, high = np.nanquantile(numbers[rows], [0.25, 0.5, 0.75])
        yield f"{name}: median (quartiles)", f"{median:.4g} ({low:.4g} to {high:.4g})"
    if (cells == "").any():
        yield f"{name}: missing", f"{np.mean(cells[rows] == ''):.0%}"
