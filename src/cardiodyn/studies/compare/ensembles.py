"""Ensembles of DDEs: the mean of the outputs of each fold's best candidates."""

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.ensemble import spread_members
from cardiodyn.dde.models import Candidate, equation
from cardiodyn.studies.compare.design import DDE
from cardiodyn.studies.compare.pipelines import Validation

NO_ENSEMBLE = "dde.ensemble_size is 1, which is the single winner"
# The smaller ensembles that are scored on the way.
_STEPS = (1, 2, 5, 10, 25, 50, 100)


def ensemble_sizes(size: int) -> list[int]:
    return [*(step for step in _STEPS if step < size), size]


def fold_members(candidates: Integers, scores: Floats, size: int) -> Integers:
    """From ``scores`` as (candidates, folds), each fold's members as (folds, members, 3)."""
    return np.array([candidates[spread_members(candidates, own, size)] for own in scores.T])


def distinct_members(members: Integers) -> list[Candidate]:
    return sorted({Candidate(*row) for row in members.reshape(-1, 3).tolist()})


def ensemble_outputs(trial: Validation, members: Integers, classifier: str) -> Floats:
    """Held-out outputs as (ensemble_sizes, windows, sides). Each member has its own classifier."""
    sizes = ensemble_sizes(members.shape[1])
    total = np.zeros((len(trial.targets), len(trial.task.sides)))
    means = []
    for count, rows in enumerate(members.swapaxes(0, 1).tolist(), start=1):
        outputs, _ = trial.nested([Candidate(*row) for row in rows], [(DDE, classifier)])
        total += outputs[0]
        if count in sizes:
            means.append(total / count)
    return np.array(means)


def members_table(members: Integers, **names: str | int) -> pd.DataFrame:
    """A row for each member of each fold, after the columns ``names``."""
    rows = []
    for fold, rank in np.ndindex(members.shape[:2]):
        one = Candidate(*members[fold, rank].tolist())
        rows.append(
            names
            | {"fold": fold + 1, "rank": rank + 1, "model": one.model, "terms": equation(one.terms)}
            | {"delay_1": one.delay_1, "delay_2": one.delay_2}
        )
    return pd.DataFrame(rows)
