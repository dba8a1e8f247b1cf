"""The folds of the recordings, and the DDE that each fold chooses."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cardiodyn.dde.search import Scores
from cardiodyn.evaluation.plan import Plan, SplitSettings, make_plan
from cardiodyn.evaluation.splits import UNUSED
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.seeds import generator
from cardiodyn.studies.dde.names import SEARCH
from cardiodyn.studies.dde.selection import choices
from cardiodyn.studies.rhythm.classes import AF, CLASSES, TASKS
from cardiodyn.studies.rhythm.set_aside import original_name


def plan_recordings(labels: Mapping[str, str], validation: SplitSettings, seed: int) -> Plan:
    """Nothing says whose a recording is, so each counts as a person, with its duplicate."""
    label_of = {original_name(name): label for name, label in labels.items()}
    return make_plan(label_of, validation, seed, first=CLASSES)


def with_balanced_classes(plan: Plan, seed: int) -> Plan:
    """The plan for the DDE search: each split uses about as many of the larger classes as of AF.

    The paper's classes are equally large. Where one recording in eight is AF, its least-squares
    classifier hardly ever says so, and its kappa would then say little about a candidate.
    """
    sizes = np.bincount(plan.classes)
    chance = (sizes[CLASSES.index(AF)] / sizes)[plan.classes]
    rng = generator(seed, "rhythm", "balance")

    def thinned(roles: NDArray[np.int8]) -> NDArray[np.int8]:
        return np.where(rng.random(roles.shape) < chance, roles, UNUSED).astype(np.int8)

    return replace(plan, splits=thinned(plan.splits), inner=thinned(plan.inner))


def choose_candidates(scores: Scores, criterion: str) -> pd.DataFrame:
    """The DDE of each of the study's tasks: on everyone (fold 0), and without each fold."""
    table = choices(scores, tasks(CLASSES), criterion, with_paper=False)
    wanted = table.task.isin([task.name for task in TASKS.values()])
    return table[wanted & (table.selection == SEARCH)].drop(columns=["selection", "rank"])
