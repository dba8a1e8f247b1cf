"""What the patterns of two simultaneous series say about each other."""

from dataclasses import dataclass
from math import factorial

import numpy as np
from numpy.typing import ArrayLike

from cardiodyn.array_types import Integers
from cardiodyn.errors import InputError
from cardiodyn.ordinal.entropy import entropy_bits
from cardiodyn.ordinal.words import MISSING, Codes, as_series, check_count, series_codes


@dataclass(frozen=True)
class Synchronisation:
    """Hxy and MI in bits, and S = MI / Hxy: 0 for independent patterns and 1 for identical ones.

    S is NaN if neither series ever changes its pattern, and all three are if gaps leave no word.
    """

    joint_entropy: float
    mutual_information: float
    index: float


def synchronisation(x: ArrayLike, y: ArrayLike, length: int, lag: int = 1) -> Synchronisation:
    """Compare the patterns of ``x`` and ``y`` at the times when both have a complete word."""
    first, second = _complete(*_paired_codes(x, y, length, lag))
    joint = _joint_entropy(length, first, second)
    shared = _joint_entropy(length, first) + _joint_entropy(length, second) - joint
    shared = float(np.clip(shared, 0, joint))
    return Synchronisation(joint, shared, shared / joint if joint else np.nan)


def transfer_entropy(
    source: ArrayLike, target: ArrayLike, length: int, lag: int = 1, *, horizon: int = 1
) -> float:
    """Symbolic transfer entropy in bits: H(future | target) - H(future | target, source).

    ``future`` is the target's pattern ``horizon`` samples on, with no gap on the way. The estimate
    is biased upwards in short series, so compare it with the opposite direction.
    """
    check_count("horizon", horizon)
    driver, driven = _paired_codes(source, target, length, lag)
    if horizon >= len(driven):
        raise InputError(
            f"horizon is {horizon}, but the series have {len(driven)} words. Give a smaller one."
        )
    gaps = np.cumsum(driven == MISSING)
    ahead = np.where(gaps[horizon:] == gaps[:-horizon], driven[horizon:], MISSING)
    other, own, future = _complete(driver[:-horizon], driven[:-horizon], ahead)
    alone = _joint_entropy(length, future, own) - _joint_entropy(length, own)
    helped = _joint_entropy(length, future, own, other) - _joint_entropy(length, own, other)
    return float(np.maximum(alone - helped, 0))


def _paired_codes(x: ArrayLike, y: ArrayLike, length: int, lag: int) -> tuple[Codes, Codes]:
    first, second = as_series(x), as_series(y)
    if len(first) != len(second):
        raise InputError(
            f"The series have {len(first)} and {len(second)} samples. Give simultaneous samples."
        )
    return series_codes(first, length, lag), series_codes(second, length, lag)


def _complete(*series: Codes) -> list[Codes]:
    known = np.logical_and.reduce([codes != MISSING for codes in series])
    return [codes[known] for codes in series]


def _joint_entropy(length: int, *series: Codes) -> float:
    if not len(series[0]):
        return np.nan
    cells: Integers = np.zeros(len(series[0]), dtype=np.int64)
    for codes in series:
        cells = cells * factorial(length) + codes
    # A table of every combination would outgrow the data, and memory, for long words.
    dense = factorial(length) ** len(series) <= len(cells)
    counts = np.bincount(cells) if dense else np.unique_counts(cells).counts
    return entropy_bits(counts / len(cells))
