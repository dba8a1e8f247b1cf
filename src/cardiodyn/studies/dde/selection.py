"""From every candidate's scores to the chosen ones, and a ranking of the models."""

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.dde.models import MODELS, Candidate, is_linear
from cardiodyn.dde.search import Scores
from cardiodyn.evaluation.plan import Plan
from cardiodyn.evaluation.splits import taking_part
from cardiodyn.evaluation.tasks import Task
from cardiodyn.pipelines.winners import Winners, candidate_columns
from cardiodyn.studies.dde import paper
from cardiodyn.studies.dde.names import EVERYONE, LINEAR, PAPER, SEARCH

CRITERIA = ("mean", "minimum")


def is_the_papers_design(labels: list[str], fs_hz: float) -> bool:
    """Whether the paper's models and figures apply to a cohort."""
    return tuple(labels) == paper.LABELS and fs_hz == paper.FS_HZ


def choices(scores: Scores, tasks: list[Task], criterion: str, with_paper: bool) -> pd.DataFrame:
    """For each way of selecting, task and fold, the best candidate. Of tied ones the first wins."""
    other = CRITERIA[1 - CRITERIA.index(criterion)]
    linear = np.isin(scores.candidates[:, 0], [n for n, t in MODELS.items() if is_linear(t)])
    ways = {
        SEARCH: (criterion, np.ones_like(linear)),
        f"{SEARCH}, by {other} kappa": (other, np.ones_like(linear)),
    }
    if linear.any():
        ways[LINEAR] = criterion, linear
    rows = []
    for t, task in enumerate(tasks):
        if with_paper:
            chosen = paper.TABLE_IV[task.name].candidate
            place = (scores.candidates == (chosen.model, *chosen.delays)).all(axis=1)
            values = getattr(scores, criterion)[:, EVERYONE, t]
            rows.append(_choice(PAPER, task, EVERYONE, chosen, values, values[place]))
        for selection, (summary, allowed) in ways.items():
            for fold in range(scores.mean.shape[1]):
                values = getattr(scores, summary)[:, fold, t]
                best = int(np.argmax(np.where(allowed, values, -np.inf)))
                chosen = Candidate(*scores.candidates[best].tolist())
                rows.append(_choice(selection, task, fold, chosen, values, values[[best]]))
    return pd.DataFrame(rows).astype({"rank": "Int64", "tied": "Int64"})


def _choice(
    selection: str,
    task: Task,
    fold: int,
    chosen: Candidate,
    values: Floats,
    own: Floats,
) -> dict[str, object]:
    """``own`` is the candidate's score, or empty if its delays lie beyond the search."""
    return {
        "task": task.name,
        "selection": selection,
        "fold": fold,
        **candidate_columns(chosen),
        "score": own[0] if len(own) else np.nan,
        "rank": (values > own[0]).sum() + 1 if len(own) else None,
        "tied": (values == own[0]).sum() if len(own) else None,
        "candidates": len(values),
    }


def chosen_candidates(table: pd.DataFrame) -> list[Candidate]:
    """The candidate of each row of a table of choices."""
    return [Candidate(*row) for row in table[["model", "delay_1", "delay_2"]].to_numpy().tolist()]


def winners_in(rows: pd.DataFrame, plan: Plan) -> Winners:
    """Of one selection in one task. A row's ``fold`` is its place among the plan's rounds."""
    saw = np.array([taking_part(plan.rounds[fold]) for fold in rows.fold])
    return Winners(rows[["model", "delay_1", "delay_2"]].to_numpy(), saw)


def model_ranking(scores: Scores, tasks: list[Task], criterion: str) -> pd.DataFrame:
    """Each model at its best delays, the best model of a task first."""
    rows = []
    for t, task in enumerate(tasks):
        order = np.argsort(-getattr(scores, criterion)[:, EVERYONE, t], kind="stable")
        firsts = np.sort(np.unique(scores.candidates[order, 0], return_index=True)[1])
        rows += [
            {
                "task": task.name,
                "rank": rank,
                **candidate_columns(Candidate(*scores.candidates[best].tolist())),
                "mean_kappa": scores.mean[best, EVERYONE, t],
                "minimum_kappa": scores.minimum[best, EVERYONE, t],
            }
            for rank, best in enumerate(order[firsts], start=1)
        ]
    return pd.DataFrame(rows)


def landscape(scores: Scores, ranking: pd.DataFrame) -> Arrays:
    """The little of a search that its figures show.

    ``planes`` has each task's kappa by (second delay, first delay), for the model that won it.
    ``spreads`` has the median and the 5th and 95th percentiles of each of the ``models``' kappas in
    the first task.
    """
    model, delay_1, delay_2 = scores.candidates.T
    kappas, winners = scores.mean[:, EVERYONE], ranking.model[ranking["rank"] == 1]
    planes = np.full((len(winners), delay_1.max(), delay_1.max()), np.nan, dtype=np.float32)
    for task, winner in enumerate(winners):
        own = model == winner
        # A symmetric model was tried one way round only; any other overwrites this mirror image.
        planes[task, delay_1[own] - 1, delay_2[own] - 1] = kappas[own, task]
        planes[task, delay_2[own] - 1, delay_1[own] - 1] = kappas[own, task]
    models = np.unique(model)
    spreads = [np.quantile(kappas[model == one, 0], [0.5, 0.05, 0.95]) for one in models]
    return {"planes": planes, "models": models, "spreads": np.array(spreads)}
