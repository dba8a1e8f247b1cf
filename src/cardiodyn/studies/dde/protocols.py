"""Three ways to score one task: the paper's way, after selection, and held out by nesting."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.evaluation import least_squares
from cardiodyn.evaluation.metrics import accuracy, confusion, kappa, roc_area
from cardiodyn.evaluation.splits import TEST, TRAIN


@dataclass(frozen=True)
class Problem:
    """One task's windows: whose each is, its side, and whether it is one to train on."""

    person: Integers
    targets: Integers
    trains: Mask
    n_sides: int

    def train(self, features: Floats, roles: NDArray[np.int8]) -> Floats:
        used = self.trains & (roles[self.person] == TRAIN)
        return least_squares.train(features[used], self.targets[used], self.n_sides)

    def tested(self, roles: NDArray[np.int8]) -> Mask:
        return roles[self.person] == TEST

    def score(self, outputs: Floats, where: Mask | slice = slice(None)) -> Floats:
        """Kappa, accuracy and ROC area (NaN for more than two sides) of the windows ``where``."""
        targets = self.targets[where]
        matrix = confusion(targets, outputs.argmax(axis=1), self.n_sides)
        area = roc_area(targets == 0, outputs[:, 0]) if self.n_sides == 2 else np.nan
        return np.array([kappa(matrix), accuracy(matrix), area])


def repeated_splits(
    problem: Problem, features: Floats, splits: NDArray[np.int8]
) -> tuple[Floats, Floats]:
    """The mean of the splits' weights, and the mean of their scores on their test people.

    The paper applies those mean weights to all windows, so to people whom they were fitted to.
    """
    weights = [problem.train(features, roles) for roles in splits]
    scores = [
        problem.score(least_squares.outputs(trained, features[tested]), tested)
        for trained, tested in zip(weights, map(problem.tested, splits), strict=True)
    ]
    return np.mean(weights, axis=0), np.mean(scores, axis=0)


def pooled_tests(
    problem: Problem, features: Floats, splits: NDArray[np.int8]
) -> tuple[Integers, Floats]:
    """The windows that each split tests, one split after another, and their outputs."""
    tested = [np.flatnonzero(problem.tested(roles)) for roles in splits]
    outputs = [
        least_squares.outputs(problem.train(features, roles), features[own])
        for roles, own in zip(splits, tested, strict=True)
    ]
    return np.concatenate(tested), np.concatenate(outputs)


def nested(problem: Problem, features_by_fold: list[Floats], outer: NDArray[np.int8]) -> Floats:
    """Each window's outputs from the candidate and the weights of the fold that tests it."""
    outputs = np.empty((len(problem.targets), problem.n_sides))
    for features, roles in zip(features_by_fold, outer, strict=True):
        tested = problem.tested(roles)
        outputs[tested] = least_squares.outputs(problem.train(features, roles), features[tested])
    return outputs


def distances(weights: Floats, features: Floats, side: Integers) -> Floats:
    """Each window's distance from the nearest boundary of class ``side``; negative outside it."""
    scores = least_squares.outputs(weights, features)
    margins = scores[np.arange(len(side)), side, None] - scores
    normals = np.linalg.norm(weights[1:, :, None] - weights[1:, None, :], axis=0)[side]
    exists = normals > 0
    return np.min(margins / np.where(exists, normals, 1), axis=1, where=exists, initial=np.inf)
