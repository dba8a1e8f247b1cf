"""Made-up features whose worth is known. They are the controls of the claims."""

import numpy as np

from cardiodyn.array_types import Floats, Integers

# Random numbers that show the class, and random numbers that do not.
PLANTED, NOISE = "planted", "noise"
# How far a planted class stands out, in standard deviations.
_SHIFT = 4


def planted_features(classes: Integers, rng: np.random.Generator) -> Floats:
    """A row for each entry of ``classes``: random numbers, with that class's column raised."""
    own = np.eye(classes.max() + 1)[classes]
    return rng.normal(size=own.shape) + _SHIFT * own


def typical_noise(classes: Integers, n_columns: int, rng: np.random.Generator) -> Floats:
    """Random numbers: of five draws, the one that goes with the classes neither most nor least.

    A single draw would now and then tell the classes apart by luck, and leave an answer open.
    """
    own = np.eye(classes.max() + 1)[classes]
    draws = [rng.normal(size=(len(classes), n_columns)) for _ in range(5)]
    return sorted(draws, key=lambda x: np.square((own - own.mean(axis=0)).T @ x).sum())[2]
