"""Each fold's ensemble of DDEs, for both of the study's tasks."""

import pandas as pd

from cardiodyn.array_types import Arrays
from cardiodyn.dde.search import Scores
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.studies.compare.design import LOGISTIC
from cardiodyn.studies.compare.ensembles import ensemble_outputs, fold_members, members_table
from cardiodyn.studies.rhythm.classes import CLASSES, TASKS
from cardiodyn.studies.rhythm.recordings import Recordings


def choose_members(scores: Scores, criterion: str, size: int) -> Arrays:
    """The members as (folds, members, 3), under the name ``members_<task>``."""
    by_fold = getattr(scores, criterion)[:, 1:]
    return {
        f"members_{name}": fold_members(
            scores.candidates, by_fold[..., tasks(CLASSES).index(task)], size
        )
        for name, task in TASKS.items()
    }


def all_members(members: Arrays) -> pd.DataFrame:
    return pd.concat(
        members_table(members[f"members_{name}"], task=task.name) for name, task in TASKS.items()
    )


def validate_ensembles(recordings: Recordings, members: Arrays) -> Arrays:
    """The held-out outputs of each task, by its name.

    The members are logistic regressions, which weigh the classes equally. The paper's least
    squares would hardly ever name a rare class.
    """
    return {
        name: ensemble_outputs(recordings.validation(name), members[f"members_{name}"], LOGISTIC)
        for name in TASKS
    }
