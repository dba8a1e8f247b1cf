"""The Challenge's recordings as a sample that the comparison's validation can take."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.dde.models import Candidate
from cardiodyn.evaluation.boosting_settings import BoostingSettings
from cardiodyn.evaluation.plan import Plan
from cardiodyn.studies.compare.pipelines import Sample, Validation
from cardiodyn.studies.compare.searches import by_candidate
from cardiodyn.studies.compare.settings import LogisticSettings
from cardiodyn.studies.dde.names import EVERYONE
from cardiodyn.studies.dde.selection import chosen_candidates
from cardiodyn.studies.rhythm.classes import TASKS
from cardiodyn.studies.rhythm.set_aside import original_name


@dataclass(frozen=True)
class Recordings:
    """``windows`` has a row for each recording, with its families and its DDE ``features``."""

    plan: Plan
    windows: Arrays
    selections: pd.DataFrame
    logistic: LogisticSettings
    boosting: BoostingSettings
    seed: int

    @cached_property
    def sample(self) -> Sample:
        person = self.plan.person([original_name(name) for name in self.windows["key"]])
        trains = np.ones(len(person), dtype=bool)
        return Sample(person, trains, self.windows, self.dde_features(self.windows))

    def dde_features(self, windows: Arrays) -> dict[Candidate, Floats]:
        return by_candidate(windows["features"], sorted(set(chosen_candidates(self.selections))))

    def validation(self, task: str, sample: Sample | None = None) -> Validation:
        given = self.sample if sample is None else sample
        return Validation(given, self.plan, TASKS[task], self.logistic, self.boosting, self.seed)

    def fold_winners(self, task: str) -> list[Candidate]:
        rows = self.selections[self.selections.task == TASKS[task].name]
        return chosen_candidates(rows[rows.fold != EVERYONE])

    def overall_winner(self, task: str) -> Candidate:
        rows = self.selections[self.selections.task == TASKS[task].name]
        return chosen_candidates(rows[rows.fold == EVERYONE])[0]

    def with_shuffled_labels(self, rng: np.random.Generator) -> Sample:
        """The recordings in each other's places, and so with each other's labels."""
        places = rng.permutation(len(self.plan.subjects))
        return replace(self.sample, person=places[self.sample.person])
