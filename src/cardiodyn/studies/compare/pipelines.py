"""The pipelines, and their validation by person."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.dde.models import Candidate
from cardiodyn.evaluation import least_squares, logistic
from cardiodyn.evaluation.normal_scores import normal_scores
from cardiodyn.evaluation.plan import Plan
from cardiodyn.evaluation.splits import TEST, TRAIN
from cardiodyn.evaluation.tasks import LEFT_OUT, Task
from cardiodyn.features.registry import fixed_family_names
from cardiodyn.studies.compare.design import ALL, DDE, LEAST_SQUARES, PAPER_PIPELINE, PIPELINES

Roles = NDArray[np.int8]


@dataclass(frozen=True)
class Sample:
    """Windows: whose each is, whether it is one to train on, and its features.

    ``families`` holds (windows, features) by name, and ``dde`` the same for each candidate.
    """

    person: Integers
    trains: Mask
    families: Mapping[str, Floats]
    dde: Mapping[Candidate, Floats]

    def features(self, family: str, candidate: Candidate) -> Floats:
        if family == ALL:
            return np.hstack(
                [self.dde[candidate], *(self.families[name] for name in fixed_family_names())]
            )
        return self.dde[candidate] if family == DDE else self.families[family]


@dataclass(frozen=True)
class Validation:
    """One task on one sample. ``tuning`` is the config's ``compare.logistic``."""

    sample: Sample
    plan: Plan
    task: Task
    tuning: dict[str, Any]

    @property
    def targets(self) -> Integers:
        return self.task.targets(self.plan.classes[self.sample.person])

    def nested(
        self, winners: Sequence[Candidate], pipelines: Sequence[tuple[str, str]] = PIPELINES
    ) -> tuple[Floats, Floats]:
        """Outputs as (pipelines, windows, sides), and the chosen C as (pipelines, folds).

        A window's outputs come from the fold that tests it, and are NaN if the task leaves it out.
        ``winners`` holds the DDE candidate that each fold's training people chose.
        """
        outputs = np.full((len(pipelines), len(self.targets), len(self.task.sides)), np.nan)
        costs = np.full((len(pipelines), len(winners)), np.nan)
        for fold, (roles, winner) in enumerate(zip(self.plan.outer, winners, strict=True)):
            train, test = self._having(roles, TRAIN) & self.sample.trains, self._having(roles, TEST)
            for index, (family, classifier) in enumerate(pipelines):
                features = self.sample.features(family, winner)
                if classifier == LEAST_SQUARES:
                    outputs[index, test] = self._least_squares(family, features, train, test)
                else:
                    cost = costs[index, fold] = self._tune(features, self.plan.inner[fold])
                    outputs[index, test] = self._logistic(features, train, test, [cost])[0]
        return outputs, costs

    def repeated(self, family: str, winner: Candidate) -> tuple[Floats, Floats]:
        """Least squares on the paper's random splits, with the candidate chosen on everyone.

        Gives every window's mean outputs over the splits, which are those of the mean weights; and
        the confusion matrix of each split's test people.
        """
        features, targets, k = (
            self.sample.features(family, winner),
            self.targets,
            len(self.task.sides),
        )
        total, matrices = np.zeros((len(targets), k)), np.zeros((len(self.plan.splits), k, k))
        for roles, matrix in zip(self.plan.splits, matrices, strict=True):
            train, test = self._having(roles, TRAIN) & self.sample.trains, self._having(roles, TEST)
            outputs = self._least_squares(family, features, train, np.ones_like(test))
            np.add.at(matrix, (targets[test], outputs[test].argmax(axis=1)), 1)
            total += outputs
        return total / len(matrices), matrices

    def _having(self, roles: Roles, role: int) -> Mask:
        return (roles[self.sample.person] == role) & (self.targets != LEFT_OUT)

    def _least_squares(self, family: str, features: Floats, train: Mask, test: Mask) -> Floats:
        # A control can lose a small cohort's windows to flags.
        if not train.any():
            return np.zeros((test.sum(), len(self.task.sides)))
        # The DDE paper's own pipeline takes its features as they are.
        raw = (family, LEAST_SQUARES) == PAPER_PIPELINE
        known, tested = (features[train], features[test]) if raw else _scaled(features, train, test)
        weights = least_squares.train(known, self.targets[train], len(self.task.sides))
        return least_squares.outputs(weights, tested)

    def _logistic(self, features: Floats, train: Mask, test: Mask, costs: list[float]) -> Floats:
        known, tested = _scaled(features, train, test)
        return logistic.probabilities(
            known, self.targets[train], tested, len(self.task.sides), costs
        )

    def _tune(self, features: Floats, inner: Roles) -> float:
        costs = sorted(self.tuning["costs"])
        losses = np.zeros(len(costs))
        for roles in inner[: self.tuning["inner_splits"]]:
            train, test = (self._having(roles, role) & self.sample.trains for role in (TRAIN, TEST))
            found = self._logistic(features, train, test, costs)
            losses += logistic.log_loss(found, self.targets[test])
        return costs[losses.argmin()]


def _scaled(features: Floats, train: Mask, test: Mask) -> tuple[Floats, Floats]:
    either = train | test
    scores = normal_scores(features[either], train[either])
    return scores[train[either]], scores[test[either]]
