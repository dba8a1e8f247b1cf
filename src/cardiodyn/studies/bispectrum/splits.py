"""A task's episodes, and the three ways of dividing them."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from cardiodyn.array_types import Arrays, Floats, Integers, Mask
from cardiodyn.evaluation.splits import TRAIN, stratified_folds
from cardiodyn.studies.bispectrum.design import (
    BY_EPISODE,
    BY_PERSON,
    BY_RECORDING,
    EXTREMES,
    N_AGAINST_T,
    NORMAL,
    TERMINATION,
)


@dataclass(frozen=True)
class Episodes:
    """``features`` is (episodes, segment lengths, amplitudes, leads, 5)."""

    features: Floats
    classes: Integers
    recordings: Integers
    people: Integers

    def take(self, chosen: Mask) -> Self:
        return replace(self, **{name: values[chosen] for name, values in vars(self).items()})

    def sizes(self) -> dict[str, float]:
        return {
            "n_episodes": len(self.classes),
            "n_people": len(np.unique(self.people)),
            "largest_class": np.bincount(self.classes).max() / len(self.classes),
        }

    def groups(self, split: str) -> Integers:
        """What a split keeps together, numbered from 0."""
        units = {
            BY_EPISODE: np.arange(len(self.classes)),
            BY_RECORDING: self.recordings,
            BY_PERSON: self.people,
        }
        return np.unique(units[split], return_inverse=True)[1]


def task_episodes(stored: Arrays, task: str, episode: str) -> Episodes:
    """The usable episodes of one length that a task classifies."""
    features = stored[episode]
    labels = stored["label"]
    is_af = labels != NORMAL
    if task == TERMINATION:
        included, names = is_af, labels
    elif task == N_AGAINST_T:
        included, names = np.isin(labels, EXTREMES), labels
    else:
        included, names = np.ones_like(is_af), is_af
    usable = np.isfinite(features).all(axis=(2, 3, 4, 5)) & included[:, None]
    recordings = np.nonzero(usable)[0]
    classes = np.unique(names[recordings], return_inverse=True)[1]
    people = np.unique(stored["subject"], return_inverse=True)[1]
    return Episodes(features[usable], classes, recordings, people[recordings])


def folds(
    episodes: Episodes, split: str, n_folds: int, rng: np.random.Generator
) -> list[tuple[Episodes, Episodes]]:
    """(training, test) pairs that test each episode once, and keep each group on one side.

    A person may have recordings in several classes, so groups are stratified by their set of
    classes. There are fewer folds than asked for if there are fewer groups, and none for one.
    """
    groups = episodes.groups(split)
    # A group's set of classes is one number, in which bit k stands for class k.
    class_sets = np.zeros(groups.max() + 1, dtype=np.int64)
    np.bitwise_or.at(class_sets, groups, 1 << episodes.classes)
    training = stratified_folds(class_sets, n_folds, rng)[:, groups] == TRAIN
    pairs = []
    for trains in training:
        tests = ~trains
        if trains.any() and tests.any():
            pairs.append((episodes.take(trains), episodes.take(tests)))
    return pairs
