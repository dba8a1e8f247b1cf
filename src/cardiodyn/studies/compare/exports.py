"""A cohort's predictions and features as tables to take away, and the features that differ."""

from collections.abc import Container, Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import false_discovery_control, mannwhitneyu, wilcoxon

from cardiodyn.array_types import Floats
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.predictions import Results
from cardiodyn.dde.models import written_out
from cardiodyn.evaluation.splits import MIN_PEOPLE, TEST
from cardiodyn.evaluation.tasks import LEFT_OUT, Task
from cardiodyn.features.cohort import column_names
from cardiodyn.features.names import WIDE_FAMILIES
from cardiodyn.models.model import dde_columns
from cardiodyn.pipelines.dde_features import family_of
from cardiodyn.pipelines.winners import Winners, candidate_columns

BETWEEN, WITHIN = "between people", "within people"


def predictions(cohort: Cohort, results: Results) -> pd.DataFrame:
    """A row for each window that each pipeline tested, in the main tasks."""
    fold_of = np.array(cohort.plan.names)[(cohort.plan.outer == TEST).argmax(axis=0)]
    windows = _windows(cohort).assign(fold=fold_of[cohort.person])
    tasks, parts = {task.name: task for task in cohort.main_tasks}, []
    for (name, family, classifier), own in results.items():
        if name in tasks:
            sides = np.array(tasks[name].sides)
            columns = {"task": name, "family": family, "classifier": classifier}
            columns |= {"actual": sides[own.actual], "predicted": sides[own.called]}
            columns |= {f"score_{side}": own.scores[:, i] for i, side in enumerate(sides)}
            parts.append(windows.iloc[own.rows].assign(**columns))
    return pd.concat(parts)


def features(
    cohort: Cohort, winners: dict[str, Winners], named: Container[str], use_size: bool
) -> pd.DataFrame:
    """A row for each window, with the wide families only if they are ``named``.

    A chosen DDE's columns name its model and delays.
    """
    known: dict[str, Any] = {"label": np.array(cohort.labels)[cohort.classes]}
    for task in cohort.questions:
        known[f"has_{task.sides[0]}"] = np.array([1, 0, np.nan])[task.targets(cohort.classes)]
    if "site" in cohort.columns:
        known["site"] = cohort.columns["site"]
    for place, name in enumerate(cohort.covariate_names):
        known[f"covariate_{name}"] = cohort.columns["covariate_cells"][:, place]
    names = _feature_names(cohort, named, use_size)
    for task in cohort.main_tasks if winners else ():
        chosen = winners[task.name].candidates[0]
        names[family_of(chosen)] = dde_columns(chosen.terms, len(cohort.leads), family_of(chosen))
    tables = [pd.DataFrame(cohort.columns[f], columns=own, copy=False) for f, own in names.items()]
    return pd.concat(
        [_windows(cohort).assign(**known, flags=cohort.columns["flags"]), *tables], axis=1
    )


def equations(cohort: Cohort, winners: dict[str, Winners], fs_hz: float) -> pd.DataFrame:
    """Each main task's DDE as everyone chose it, and then as each fold's training people did."""
    choosers = ["everyone", *(f"without fold {name}" for name in cohort.plan.names)]
    return pd.DataFrame(
        {"task": task.name, "chosen_on": who, "equation": written_out(one, fs_hz)}
        | candidate_columns(one)
        for task in cohort.main_tasks
        for who, one in zip(choosers, winners[task.name].candidates, strict=False)
    )


def differing_features(cohort: Cohort, named: Container[str], use_size: bool) -> pd.DataFrame:
    """Each feature in each class against the rest, on one value for each person and side.

    They are those of ``features`` but the DDE's, as it was chosen to differ. ``q`` is ``p`` after
    Benjamini and Hochberg's correction for the number of features.
    """
    parts, names = [], _feature_names(cohort, named, use_size)
    for task in cohort.main_tasks:
        # With two sides the second repeats the first.
        for side, label in enumerate(task.sides if len(task.sides) > 2 else task.sides[:1]):
            table = pd.DataFrame(_each_feature(cohort, names, task, side), columns=_TESTED)
            table["q"] = false_discovery_control(table.p) if len(table) else []
            table["distance"] = -(table.share_higher - 0.5).abs()
            table = table.sort_values(["q", "distance"], kind="stable").drop(columns="distance")
            direction = np.where(table.share_higher > 0.5, "higher", "lower")
            parts.append(table.assign(task=task.name, label=label, direction=direction))
    return pd.concat(parts)[["task", "label", _TESTED[0], "direction", *_TESTED[1:], "q"]]


_TESTED = ["feature", "compared", "median", "median_of_rest", "share_higher", "p"]


def _each_feature(
    cohort: Cohort, names_of: dict[str, list[str]], task: Task, side: int
) -> Iterator[tuple[Any, ...]]:
    """If most people of the smaller side are on both, each is compared with themself.

    Otherwise those on both sides are left out, so that the two groups are independent.
    """
    sides = task.targets(cohort.classes)
    masks = sides == side, (sides != side) & (sides != LEFT_OUT)
    own_people, other_people = (set(cohort.person[mask].tolist()) for mask in masks)
    both = sorted(own_people & other_people)
    is_paired = 2 * len(both) >= min(len(own_people), len(other_people))
    for family, names in names_of.items():
        table = pd.DataFrame(cohort.columns[family], copy=False)
        own, rest = (table[mask].groupby(cohort.person[mask]).mean() for mask in masks)
        own, rest = (one.loc[both] if is_paired else one.drop(both) for one in (own, rest))
        for name, a, b in zip(names, own.to_numpy().T, rest.to_numpy().T, strict=True):
            if found := _within(a, b) if is_paired else _between(a, b):
                yield name, *found


def _between(own: Floats, rest: Floats) -> tuple[Any, ...] | None:
    """Mann and Whitney's test. The share is that of the pairs of people, which is the ROC area."""
    own, rest = own[np.isfinite(own)], rest[np.isfinite(rest)]
    if min(len(own), len(rest)) < MIN_PEOPLE or np.ptp(np.append(own, rest)) == 0:
        return None
    test = mannwhitneyu(own, rest, method="asymptotic")
    share = test.statistic / (len(own) * len(rest))
    return BETWEEN, np.median(own), np.median(rest), share, test.pvalue


def _within(own: Floats, rest: Floats) -> tuple[Any, ...] | None:
    """Wilcoxon's signed-rank test. The share is that of the people, with ties counting half."""
    known = np.isfinite(own) & np.isfinite(rest)
    changes = own[known] - rest[known]
    if np.count_nonzero(changes) < MIN_PEOPLE:
        return None
    share = np.mean(np.sign(changes) + 1) / 2
    p = wilcoxon(changes, method="asymptotic", correction=True).pvalue
    return WITHIN, np.median(own[known]), np.median(rest[known]), share, p


def _windows(cohort: Cohort) -> pd.DataFrame:
    start_s = cohort.columns["start_s"]
    where = {"file": cohort.columns["file"], "start_s": start_s}
    where["stop_s"] = start_s + cohort.columns["length_s"]
    return pd.DataFrame({"subject": cohort.subjects[cohort.person], **where})


def _feature_names(cohort: Cohort, named: Container[str], use_size: bool) -> dict[str, list[str]]:
    families = [name for name in cohort.columns if name in named or name not in WIDE_FAMILIES]
    return column_names(families, len(cohort.leads), use_size)
