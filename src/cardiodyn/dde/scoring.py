"""Cross-validate the least-squares classifier for eight candidates at once, one in each lane.

A split's classifier solves normal equations that are a sum of per-person Gram matrices. With K
classes, the outputs for the one-hot targets add up to 1, so K - 1 of them give the K-way task and
every one-against-the-rest task. Each pair of classes needs one more output, trained on those two.
"""

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.lanes import WIDTH, aligned
from cardiodyn.dde.tallies import GROUP, PIECE, kappas_of_tallies, tally_outputs
from cardiodyn.dde.training import centre, person_grams, train

# Splits at a time, so that their weights and counts stay in the second-level cache.
_BATCH = 60


class Scorer:
    """Holds the people, the splits and the working memory. Fill ``features``, then ``kappas()``.

    ``counts`` gives each person's number of windows; ``roles`` is (splits, people).
    """

    def __init__(
        self, counts: Integers, classes: Integers, roles: NDArray[np.int8], n_features: int
    ) -> None:
        padded = -(-counts // GROUP) * GROUP
        starts = np.cumsum(padded) - padded
        self.places = np.concatenate(
            [s + np.arange(n) for s, n in zip(starts, counts, strict=True)]
        )
        self.features = aligned(padded.sum(), n_features, WIDTH)
        self.features[:] = np.nan
        # Each person's first window, number of windows and class.
        self._people = np.column_stack([starts, counts, classes])
        self._roles = np.ascontiguousarray(roles)

        k, size = classes.max() + 1, n_features + 1
        n_tasks = 1 if k == 2 else 1 + k * (k - 1) // 2 + k
        entries = size * (size + 1) // 2
        self._grams = aligned(len(counts), entries, WIDTH)
        self._class_grams = aligned(k, entries, WIDTH)
        self._system = aligned(size, size + k, WIDTH)
        # Row a * k + b is class a against b; where a = b, it is class a's output among all classes.
        self._weights = aligned(_BATCH, k * k, size, WIDTH)
        self._outputs = aligned(k + 1, PIECE, WIDTH)
        self._tallies = aligned(_BATCH, 3, k, k, WIDTH)
        self._kappas = aligned(len(roles), n_tasks, WIDTH)

    def kappas(self) -> Floats:
        """Kappa on each split's test people: (splits, tasks, lanes), in the order of ``tasks``."""
        centre(self.features, self.places)
        person_grams(self.features, self._people, self._grams)
        for first in range(0, len(self._roles), _BATCH):
            roles = self._roles[first : first + _BATCH]
            train(self._grams, self._people, roles, self._class_grams, self._system, self._weights)
            tally_outputs(
                self.features, self._people, roles, self._weights, self._outputs, self._tallies
            )
            kappas_of_tallies(self._tallies, self._people, roles, self._kappas[first:])
        return self._kappas
