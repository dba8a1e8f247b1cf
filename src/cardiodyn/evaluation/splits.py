"""Splits by person. Each takes one class index per person and gives each person a role."""

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Integers, Mask

UNUSED, TRAIN, TEST = 0, 1, 2
# One of those for each person, along the last axis.
Roles = NDArray[np.int8]
# One to test in an outer fold, and two to split inside it.
MIN_PEOPLE = 3


def strata_of(person: Integers, classes: Integers) -> Integers:
    """A group for each person, from rows' people and classes: those who have the same classes.

    If everyone has one class, that is their group. People with a rare set of classes are pooled,
    and join the largest group if they are still too few to split.
    """
    has = np.zeros((person.max() + 1, classes.max() + 1), dtype=bool)
    has[person, classes] = True
    # Negated, so that the groups come in the order of the classes.
    _, strata, sizes = np.unique(~has, axis=0, return_inverse=True, return_counts=True)
    is_rare = sizes[strata] < MIN_PEOPLE
    strata[is_rare] = len(sizes) if is_rare.sum() >= MIN_PEOPLE else sizes.argmax()
    return np.unique(strata, return_inverse=True)[1]


def balanced_splits(
    classes: Integers, n_splits: int, train_share: float, rng: np.random.Generator
) -> Roles:
    """Random splits, (splits, people), that train on ``train_share`` of each class.

    Each split tests those who have been tested least, so that within a class the counts never
    differ by more than one. Every class keeps at least one person on each side, and one who is
    alone in their class always trains.
    """
    roles = np.full((n_splits, len(classes)), TRAIN, dtype=np.int8)
    for label in np.unique(classes):
        members = np.flatnonzero(classes == label)
        if len(members) < 2:
            continue
        n_train = min(max(round(train_share * len(members)), 1), len(members) - 1)
        times_tested = np.zeros(len(members))
        for split in roles:
            tested = np.argsort(times_tested + rng.random(len(members)))[:-n_train]
            split[members[tested]] = TEST
            times_tested[tested] += 1
    return roles


def stratified_folds(classes: Integers, n_folds: int, rng: np.random.Generator) -> Roles:
    """Folds, (folds, people), that test everyone once and share out each class evenly."""
    order = np.lexsort((rng.random(len(classes)), classes))
    roles = np.full((n_folds, len(classes)), TRAIN, dtype=np.int8)
    roles[np.arange(len(classes)) % n_folds, order] = TEST
    return roles


def inner_splits(
    classes: Integers,
    outer: Roles,
    n_splits: int,
    train_share: float,
    rng: np.random.Generator,
) -> Roles:
    """Balanced splits of one outer fold's training people. Its test people stay unused."""
    roles = np.full((n_splits, len(classes)), UNUSED, dtype=np.int8)
    inside = outer == TRAIN
    roles[:, inside] = balanced_splits(classes[inside], n_splits, train_share, rng)
    return roles


def taking_part(splits: Roles) -> Mask:
    """Who is trained on or tested in any of these splits."""
    return np.asarray(np.any(splits != UNUSED, axis=0))
