"""Train every split's classifiers from per-person Gram matrices. See scoring.py for the arrays."""

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.lanes import kernel, load, reciprocal_pivot, splat, store
from cardiodyn.evaluation.splits import TRAIN


@kernel
def centre(features: Floats, places: Integers) -> None:
    """Keep the Gram matrices well conditioned. With an intercept, a shift changes no output."""
    for f in range(features.shape[1]):
        # Any typical window will do for an origin, but one window alone might be an outlier.
        sample, total = places[:: len(places) // 32 + 1], splat(0.0)
        for w in sample:
            total += load(features, (w, f))
        origin = total / splat(len(sample))
        for w in places:
            store(features, (w, f), load(features, (w, f)) - origin)


@kernel
def person_grams(features: Floats, people: Integers, grams: Floats) -> None:
    """The upper triangle, row by row, of each person's Gram matrix of (1, features)."""
    n_features = features.shape[1]
    for p, (start, count, _) in enumerate(people):
        store(grams, (p, 0), splat(count))
        entry = 1
        for j in range(n_features):
            total = splat(0.0)
            for w in range(start, start + count):
                total += load(features, (w, j))
            store(grams, (p, entry), total)
            entry += 1
        for i in range(n_features):
            for j in range(i, n_features):
                total = splat(0.0)
                for w in range(start, start + count):
                    total += load(features, (w, i)) * load(features, (w, j))
                store(grams, (p, entry), total)
                entry += 1


@kernel
def train(
    grams: Floats,
    people: Integers,
    roles: NDArray[np.int8],
    class_grams: Floats,
    system: Floats,
    weights: Floats,
) -> None:
    k, entries = class_grams.shape[:2]
    for split in range(len(roles)):
        for c in range(k):
            for entry in range(entries):
                store(class_grams, (c, entry), splat(0.0))
        for p in range(len(people)):
            if roles[split, p] == TRAIN:
                c = people[p, 2]
                for entry in range(entries):
                    total = load(class_grams, (c, entry)) + load(grams, (p, entry))
                    store(class_grams, (c, entry), total)
        for a in range(k):
            for b in range(a + 1, k):
                _solve(class_grams, a, b + 1, b - a, system, weights, split, a * k + b)
        if k > 2:
            _solve(class_grams, 0, k, 1, system, weights, split, 0)


@kernel(inline="always")
def _solve(
    class_grams: Floats,
    first: int,
    stop: int,
    step: int,
    system: Floats,
    weights: Floats,
    split: int,
    row: int,
) -> None:
    """Train on the classes in range(first, stop, step); give weights for all but the last."""
    size, k = len(system), len(class_grams)
    n_outputs = (stop - first - 1) // step
    # The last column keeps the diagonal, and later the reciprocal of the pivot.
    width, spare = size + n_outputs, size + k - 1
    entry = 0
    for i in range(size):
        for j in range(i, size):
            total = load(class_grams, (first, entry))
            for other in range(1, n_outputs + 1):
                total += load(class_grams, (first + other * step, entry))
            store(system, (i, j), total)
            entry += 1
        store(system, (i, spare), load(system, (i, i)))
        # A class's sum of (1, features) is the first row of its Gram matrix.
        for output in range(n_outputs):
            store(system, (i, size + output), load(class_grams, (first + output * step, i)))

    for pivot in range(size):
        reciprocal = reciprocal_pivot(load(system, (pivot, pivot)), load(system, (pivot, spare)))
        store(system, (pivot, spare), reciprocal)
        for i in range(pivot + 1, size):
            factor = load(system, (pivot, i)) * reciprocal
            for j in range(i, width):
                store(system, (i, j), load(system, (i, j)) - factor * load(system, (pivot, j)))

    for output in range(n_outputs):
        into = row + output * (k + 1)
        for i in range(size - 1, -1, -1):
            total = load(system, (i, size + output))
            for j in range(size - 1, i, -1):
                total -= load(system, (i, j)) * load(weights, (split, into, j))
            store(weights, (split, into, i), total * load(system, (i, spare)))
