"""The DDE candidate of each outer fold: the DDE study's, or that of a search made anew."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.features import own_columns
from cardiodyn.dde.models import Candidate
from cardiodyn.errors import InputError
from cardiodyn.evaluation.plan import Plan
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.studies.dde.names import EVERYONE, SEARCH
from cardiodyn.studies.dde.selection import chosen_candidates
from cardiodyn.studies.dde.shard import search_shard
from cardiodyn.studies.dde.stored_moments import Reader


@dataclass(frozen=True)
class Winners:
    """``candidates`` is (tasks, folds, 3), and ``scores`` their inner kappas, (tasks, folds)."""

    candidates: Integers
    scores: Floats

    def of(self, task: int) -> list[Candidate]:
        return [Candidate(*row) for row in self.candidates[task].tolist()]

    def or_better(self, other: "Winners") -> "Winners":
        """The winners of both searches together. A tie stays with this one."""
        # To the six digits that a table of choices keeps.
        rounded = np.reshape([float(f"{x:.6g}") for x in other.scores.flat], other.scores.shape)
        better = rounded > self.scores
        candidates = np.where(better[..., None], other.candidates, self.candidates)
        return Winners(candidates, np.maximum(rounded, self.scores))


def stored_winners(choices: pd.DataFrame, plan: Plan) -> tuple[Winners, Candidate]:
    """From the DDE study's choices: the folds' winners, and the first task's winner on everyone."""
    rows = choices[choices.selection == SEARCH]
    folds = rows[rows.fold != EVERYONE]
    shape = len(tasks(plan.labels.tolist())), len(plan.outer)
    candidates = folds[["model", "delay_1", "delay_2"]].to_numpy().reshape(*shape, 3)
    on_everyone = chosen_candidates(rows[rows.fold == EVERYONE])[0]
    return Winners(candidates, folds.score.to_numpy().reshape(shape)), on_everyone


def search(
    moments: Sequence[Reader],
    subject_of: Mapping[str, str],
    plan: Plan,
    models: list[int],
    criterion: str,
    first_task_only: bool = False,
) -> Winners:
    """Search inside each outer fold. ``subject_of`` names each record's person."""
    candidates, scores = fold_scores(moments, subject_of, plan, models, criterion, first_task_only)
    return Winners(candidates[scores.argmax(axis=0).T], scores.max(axis=0).T)


def fold_scores(
    moments: Sequence[Reader],
    subject_of: Mapping[str, str],
    plan: Plan,
    models: list[int],
    criterion: str,
    first_task_only: bool,
) -> tuple[Integers, Floats]:
    """All the candidates of that search, and their scores as (candidates, folds, tasks)."""
    if not any(read(["counts"])["counts"].any() for read in moments):
        raise InputError(
            "A control of the comparison has no usable window: each begins flat or missing. Give "
            "the cohort's rows a later start_s, or take the shortest length from compare.lengths_s."
        )
    # The round on everyone is not needed here, so it gets a single split.
    folds_only = replace(plan, splits=plan.splits[:1])
    scores = search_shard(moments, subject_of, folds_only, models, 0, 1, first_task_only)
    return scores.candidates, getattr(scores, criterion)[:, 1:]


def by_candidate(features: NDArray[Any], chosen: Iterable[Candidate]) -> dict[Candidate, Floats]:
    """From (windows, candidates, leads, 4) to each candidate's (windows, features)."""
    return {one: own_columns(features[:, index], one) for index, one in enumerate(chosen)}
