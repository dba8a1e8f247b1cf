"""The folds of the recordings, and the DDE that each fold chooses."""

from collections.abc import Mapping

import pandas as pd

from cardiodyn.dde.search import Scores
from cardiodyn.evaluation.plan import Plan, SplitSettings, make_plan
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.studies.dde.names import SEARCH
from cardiodyn.studies.dde.selection import choices
from cardiodyn.studies.rhythm.classes import CLASSES, TASKS
from cardiodyn.studies.rhythm.set_aside import original_name


def plan_recordings(labels: Mapping[str, str], validation: SplitSettings, seed: int) -> Plan:
    """Nothing says whose a recording is, so each counts as a person, with its duplicate."""
    label_of = {original_name(name): label for name, label in labels.items()}
    return make_plan(label_of, validation, seed, first=CLASSES)


def choose_candidates(scores: Scores, criterion: str) -> pd.DataFrame:
    """The DDE of each of the study's tasks: on everyone (fold 0), and without each fold."""
    table = choices(scores, tasks(CLASSES), criterion, with_paper=False)
    wanted = table.task.isin([task.name for task in TASKS.values()])
    return table[wanted & (table.selection == SEARCH)].drop(columns=["selection", "rank"])
