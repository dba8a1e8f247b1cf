"""Pattern probabilities and permutation entropy, of a whole series or in a sliding window."""

from math import factorial, log2

import numpy as np
from numba import njit
from numpy.typing import ArrayLike

from cardiodyn.array_types import Floats, Integers
from cardiodyn.errors import InputError
from cardiodyn.ordinal.words import MISSING, Codes, as_series, check_count, series_codes


def probabilities(x: ArrayLike, length: int, lag: int = 1) -> Floats:
    """The share of words with each pattern; the lecture's perm(L, W, I) is element I - 1.

    No word is formed across a NaN. If that leaves none, every share is NaN.
    """
    return code_probabilities(series_codes(as_series(x), length, lag), length)


def permutation_entropy(
    x: ArrayLike, length: int, lag: int = 1, *, normalise: bool = False
) -> float:
    """H = -sum p log2 p over the patterns of ``x``, in bits, or as a share of log2(length!).

    Of equal values the earlier is the smaller, so a flat series has entropy 0. No word is formed
    across a NaN; if that leaves none, the entropy is NaN. Bandt and Pompe's example:

    >>> round(permutation_entropy([4, 7, 9, 10, 6, 11, 3], 3), 3)
    1.522
    """
    bits = entropy_bits(probabilities(x, length, lag))
    return min(bits / log2(factorial(length)), 1.0) if normalise else bits


def sliding_entropy(
    x: ArrayLike, length: int, lag: int = 1, *, window_samples: int, step_samples: int = 1
) -> Floats:
    """Permutation entropy in bits of each window along the last axis, for any number of leads.

    Element k is of the ``window_samples`` samples from ``k * step_samples`` on. It is NaN where
    gaps take more than half of the window's words. The cost does not grow with the window.
    """
    check_count("window_samples", window_samples)
    check_count("step_samples", step_samples)
    codes = series_codes(x, length, lag)
    span = (length - 1) * lag
    n_words, available = window_samples - span, codes.shape[-1]
    if not 1 <= n_words <= available:
        raise InputError(
            f"The window has {window_samples} samples. Give it from {span + 1} (one word) to "
            f"{available + span} (the whole series)."
        )
    # n log2 n in fixed point: sums of whole numbers do not drift, however long the record.
    n = np.arange(n_words + 1)
    n_log_n = n * np.log2(np.maximum(n, 1))
    unit = 2.0**61 / max(n_log_n[-1], 1)
    table = np.rint(n_log_n * unit).astype(np.int64)
    bits = np.empty((*codes.shape[:-1], (available - n_words) // step_samples + 1))
    for lead in np.ndindex(codes.shape[:-1]):
        _slide(codes[lead], np.zeros(factorial(length), np.int64), table, step_samples, bits[lead])
    bits /= unit
    return bits


def code_probabilities(codes: Codes, length: int) -> Floats:
    """The share of each pattern among codes of any shape, such as one frame's, of this length."""
    counts = np.zeros(factorial(length) + 1, dtype=np.int64)
    if not _count(codes.ravel(), counts):
        raise InputError(f"These codes are not of words of length {length}. Give their length.")
    return counts[1:] / (counts[1:].sum() or np.nan)


def entropy_bits(shares: Floats) -> float:
    """Shannon's entropy of shares that sum to 1."""
    seen = shares[shares != 0]
    return abs(float(seen @ np.log2(seen)))


@njit(cache=True)
def _count(codes: Codes, counts: Integers) -> bool:
    """Count the missing words in element 0 and the patterns after it; False on a foreign code."""
    for code in codes:
        slot = np.uint64(code - MISSING)
        if slot >= np.uint64(len(counts)):
            return False
        counts[slot] += 1
    return True


@njit(cache=True)
def _slide(
    codes: Codes,
    counts: Integers,
    n_log_n: Integers,
    step: int,
    entropies: Floats,
) -> None:
    """H = (N log N - sum n log n) / N, in which a word that enters or leaves changes one term."""
    n_words = len(n_log_n) - 1
    total = complete = written = 0
    for last in range(len(codes)):
        code = codes[last]
        if code != MISSING:
            total += n_log_n[counts[code] + 1] - n_log_n[counts[code]]
            counts[code] += 1
            complete += 1
        first = last - n_words + 1
        if first == written * step:
            enough = 2 * complete >= n_words
            entropies[written] = (n_log_n[complete] - total) / complete if enough else np.nan
            written += 1
        code = codes[first] if first >= 0 else MISSING
        if code != MISSING:
            total -= n_log_n[counts[code]] - n_log_n[counts[code] - 1]
            counts[code] -= 1
            complete -= 1
