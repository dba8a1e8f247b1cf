"""The pipelines, and their validation by person."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.dde.models import Candidate
from cardiodyn.evaluation import boosting, least_squares, logistic
from cardiodyn.evaluation.boosting_settings import BoostingSettings
from cardiodyn.evaluation.normal_scores import NormalScores
from cardiodyn.evaluation.plan import Plan
from cardiodyn.evaluation.splits import TEST, TRAIN
from cardiodyn.evaluation.tasks import LEFT_OUT, Task
from cardiodyn.studies.compare.design import (
    ALL,
    BOOSTING,
    DDE,
    LEAST_SQUARES,
    LEVEL,
    PAPER_PIPELINE,
    WAVELET,
    WAVELET_SCALES,
    Pipeline,
    compared,
    pipelines,
)
from cardiodyn.studies.compare.settings import LogisticSettings

Roles = NDArray[np.int8]

# The wavelet's scales are chosen on this many of a fold's inner splits.
_SCALE_SPLITS = 10


@dataclass(frozen=True)
class Sample:
    """Windows: whose each is, whether it is one to train on, and its features.

    ``families`` holds (windows, features) by name, and ``dde`` the same for each candidate.
    """

    person: Integers
    trains: Mask
    families: Mapping[str, Floats]
    dde: Mapping[Candidate, Floats]
    _scales: dict[str, NormalScores] = field(default_factory=dict, init=False)

    def features(self, family: str, candidate: Candidate) -> Floats:
        parts = [self._part(name, candidate) for name in self.members(family)]
        return np.hstack(parts)

    def scaled(self, family: str, candidate: Candidate, training: Mask) -> Floats:
        """Those features on a scale that is learned from the ``training`` windows."""
        parts = []
        for name in self.members(family):
            if name == DDE:
                scale = NormalScores(self.dde[candidate])
            elif name in self._scales:
                scale = self._scales[name]
            else:
                scale = self._scales[name] = NormalScores(self.families[name])
            parts.append(scale.learned_from(training))
        return np.hstack(parts)

    def members(self, family: str) -> list[str]:
        """The families that a name stands for. All together leave out offset and gain."""
        if family == ALL:
            return [name for name in compared(self.families) if name not in (ALL, LEVEL)]
        return family.split("+")

    def _part(self, name: str, candidate: Candidate) -> Floats:
        return self.dde[candidate] if name == DDE else self.families[name]


@dataclass(frozen=True)
class Validation:
    """One task on one sample. ``tuning`` is for logistic regression, and the rest for boosting."""

    sample: Sample
    plan: Plan
    task: Task
    tuning: LogisticSettings | None = None
    trees: BoostingSettings | None = None
    seed: int = 0
    _wavelets: dict[bytes, str] = field(default_factory=dict, init=False)

    @cached_property
    def targets(self) -> Integers:
        return self.task.targets(self.plan.classes[self.sample.person])

    def nested(
        self, winners: Sequence[Candidate], chosen: Sequence[Pipeline] | None = None
    ) -> tuple[Floats, Floats]:
        """Outputs as (pipelines, windows, sides), and the chosen C as (pipelines, folds).

        A window's outputs come from the fold that tests it, and are NaN if the task leaves it out.
        ``winners`` holds the DDE candidate that each fold's training people chose.
        """
        chosen = chosen or pipelines(self.sample.families)
        outputs = np.full((len(chosen), len(self.targets), len(self.task.sides)), np.nan)
        costs = np.full((len(chosen), len(winners)), np.nan)
        for fold, (roles, winner) in enumerate(zip(self.plan.outer, winners, strict=True)):
            train = self._having(roles, TRAIN) & self.sample.trains
            test = self._having(roles, TEST)
            for index, pipeline in enumerate(chosen):
                outputs[index, test], costs[index, fold] = self.train_and_test(
                    pipeline, winner, train, test, self.plan.inner[fold]
                )
        return outputs, costs

    def train_and_test(
        self, pipeline: Pipeline, winner: Candidate, train: Mask, test: Mask, inner: Roles
    ) -> tuple[Floats, float]:
        """The outputs for the ``test`` windows, and any C that the ``inner`` splits chose."""
        family, classifier = self.with_scales(pipeline[0], inner), pipeline[1]
        if classifier == LEAST_SQUARES:
            return self._least_squares(family, winner, train, test), np.nan
        if classifier == BOOSTING:
            return self._boosting(family, winner, train, test), np.nan
        cost = self._tune(family, winner, inner)
        return self._logistic(family, winner, train, test, [cost])[0], cost

    def with_scales(self, family: str, inner: Roles) -> str:
        """The family, with any wavelet features at the scales that the ``inner`` splits choose."""
        members = self.sample.members(family)
        if WAVELET in members:
            members[members.index(WAVELET)] = self.wavelet(inner)
        return "+".join(members)

    def wavelet(self, inner: Roles) -> str:
        """The one of WAVELET_SCALES on which least squares errs least, on the ``inner`` splits."""
        splits = inner[:_SCALE_SPLITS]
        key = splits.tobytes()
        if key not in self._wavelets:
            errors = {name: self._squared_error(name, splits) for name in WAVELET_SCALES}
            self._wavelets[key] = min(errors, key=errors.__getitem__)
        return self._wavelets[key]

    def repeated(self, family: str, winner: Candidate) -> tuple[Floats, Floats]:
        """Least squares on the paper's random splits, with candidate and scales chosen on everyone.

        Gives every window's mean outputs over the splits, which are those of the mean weights; and
        the confusion matrix of each split's test people.
        """
        family, n_sides = self.with_scales(family, self.plan.splits), len(self.task.sides)
        total = np.zeros((len(self.targets), n_sides))
        matrices = np.zeros((len(self.plan.splits), n_sides, n_sides))
        for roles, matrix in zip(self.plan.splits, matrices, strict=True):
            train = self._having(roles, TRAIN) & self.sample.trains
            test = self._having(roles, TEST)
            outputs = self._least_squares(family, winner, train, np.ones_like(test))
            np.add.at(matrix, (self.targets[test], outputs[test].argmax(axis=1)), 1)
            total += outputs
        return total / len(matrices), matrices

    def _having(self, roles: Roles, role: int) -> Mask:
        return (roles[self.sample.person] == role) & (self.targets != LEFT_OUT)

    def _squared_error(self, family: str, splits: Roles) -> float:
        # The family has no DDE, so any candidate will do.
        unused, one_hot = Candidate(1, 1, 1), np.eye(len(self.task.sides))
        total = 0.0
        for roles in splits:
            train = self._having(roles, TRAIN) & self.sample.trains
            test = self._having(roles, TEST) & self.sample.trains
            outputs = self._least_squares(family, unused, train, test)
            total += np.square(outputs - one_hot[self.targets[test]]).sum()
        return total

    def _least_squares(self, family: str, winner: Candidate, train: Mask, test: Mask) -> Floats:
        # A control can lose a small cohort's windows to flags.
        if not train.any():
            return np.zeros((test.sum(), len(self.task.sides)))
        if (family, LEAST_SQUARES) == PAPER_PIPELINE:
            # The DDE paper's own pipeline takes its features as they are.
            features = self.sample.features(family, winner)
        else:
            features = self.sample.scaled(family, winner, train)
        weights = least_squares.train(features[train], self.targets[train], len(self.task.sides))
        return least_squares.outputs(weights, features[test])

    def _logistic(
        self, family: str, winner: Candidate, train: Mask, test: Mask, costs: list[float]
    ) -> Floats:
        features = self.sample.scaled(family, winner, train)
        return logistic.probabilities(
            features[train], self.targets[train], features[test], len(self.task.sides), costs
        )

    def _boosting(self, family: str, winner: Candidate, train: Mask, test: Mask) -> Floats:
        assert self.trees is not None
        features = self.sample.features(family, winner)
        n_sides = len(self.task.sides)
        return boosting.probabilities(
            features[train], self.targets[train], features[test], n_sides, self.trees, self.seed
        )

    def _tune(self, family: str, winner: Candidate, inner: Roles) -> float:
        assert self.tuning is not None
        costs = sorted(self.tuning["costs"])
        losses = np.zeros(len(costs))
        for roles in inner[: self.tuning["inner_splits"]]:
            train = self._having(roles, TRAIN) & self.sample.trains
            test = self._having(roles, TEST) & self.sample.trains
            found = self._logistic(family, winner, train, test, costs)
            losses += logistic.log_loss(found, self.targets[test])
        return costs[losses.argmin()]
