"""One model, fitted to one signal."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cardiodyn.arguments import as_floats
from cardiodyn.array_types import Floats
from cardiodyn.dde.derivative import AVERAGED, REACH, prepare
from cardiodyn.dde.kernels.lanes import DEPENDENT
from cardiodyn.dde.models import POWERS
from cardiodyn.errors import InputError


@dataclass(frozen=True)
class Fit:
    """The result of :func:`fit`.

    Attributes
    ----------
    coefficients : ndarray
        One for each term, in the order given, per sample of time.
    error : float
        The root mean square of the residual, in deviations of the signal per sample.

    Examples
    --------
    >>> result = fit(np.random.default_rng(0).normal(size=500), terms=(1, 4), delays=(3, 7))
    >>> result.coefficients.shape, result.error > 0
    ((2,), True)
    """

    coefficients: Floats
    error: float


def fit(x: ArrayLike, terms: Sequence[int] = (1, 4, 6), delays: Sequence[int] = (12, 18)) -> Fit:
    """Fit dx/dt = sum of a_i * term_i by least squares, with no intercept (Eq. 15 of the paper).

    Four samples are dropped at each end for the derivative, and the rest is scaled to zero mean
    and unit variance. Rows that touch a missing (NaN) sample are left out. A term that adds nothing
    to those before it gets the coefficient 0. A flat signal, or one with too few complete rows,
    gives NaN.

    Parameters
    ----------
    x : array_like
        One lead, as (samples,), in any unit.
    terms : sequence of int
        The model's terms, numbered 1 to 9 as in :mod:`cardiodyn.dde`.
    delays : sequence of int
        The delays of x1 and x2, in samples. One is enough if no term uses x2.

    Returns
    -------
    Fit
        The coefficients and the error. Time is in samples, so both are per sample.

    Raises
    ------
    InputError
        If the terms or delays are not valid, or ``x`` is not one lead, or is too short for them.

    References
    ----------
    Lainscsek and Sejnowski, "Electrocardiogram classification using delay differential
    equations", Chaos 23:023132 (2013), doi:10.1063/1.4811544.

    Examples
    --------
    >>> t = np.arange(4008)
    >>> result = fit(np.cos(np.pi * t / 100), terms=(1,), delays=(50,))  # Eq. 2: a = -pi / 100
    >>> round(float(result.coefficients[0]), 3)
    -0.031
    """
    raw = np.array(as_floats("x", x))
    terms, delays = checked_model(raw, terms, delays)
    scaled, d = prepare(raw, AVERAGED)
    first = max(delays)
    x1, x2 = (scaled[first - delay : len(scaled) - delay] for delay in (delays[0], delays[-1]))
    with np.errstate(invalid="ignore"):
        columns = [term_column(x1, x2, term) for term in terms]
    table = np.array([*columns, d[first:]])
    complete = np.isfinite(table).all(axis=0)
    if complete.sum() <= len(terms):
        return Fit(np.full(len(terms), np.nan), np.nan)
    table = table if complete.all() else table[:, complete]
    design, target = table[:-1], table[-1]

    coefficients = np.zeros(len(terms))
    kept = _independent(design @ design.T)
    coefficients[kept] = np.linalg.lstsq(design[kept].T, target)[0]
    return Fit(coefficients, float(np.sqrt(np.mean((target - coefficients @ design) ** 2))))


def term_column(x1: Floats, x2: Floats, term: int) -> Floats:
    """By products, which NumPy does much faster than a cube."""
    column = np.ones_like(x1)
    for delayed, power in zip((x1, x2), POWERS[term], strict=True):
        for _ in range(power):
            column *= delayed
    return column


def _independent(gram: Floats) -> list[int]:
    """The columns that add something to those before them, by elimination as in the search."""
    kept = []
    left = gram.copy()
    for k in range(len(gram)):
        if left[k, k] > DEPENDENT * gram[k, k]:
            kept.append(k)
            left -= np.outer(left[k], left[k]) / left[k, k]
    return kept


def checked_model(
    x: Floats, terms: Sequence[int], delays: Sequence[int]
) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The terms and the delays as Python's integers, if they can be fitted to ``x``."""
    if not len(terms) or len(set(terms)) < len(terms) or not set(terms) <= POWERS.keys():
        raise InputError(f"terms must be different numbers from 1 to 9, not {terms}.")
    whole = all(isinstance(delay, int | np.integer) and delay >= 0 for delay in delays)
    if len(delays) not in (1, 2) or not whole:
        raise InputError(f"delays must be one or two whole numbers of samples, not {delays}.")
    terms, delays = tuple(map(int, terms)), tuple(map(int, delays))
    if len(delays) == 1 and any(POWERS[term][1] for term in terms):
        raise InputError(f"terms {terms} use x2. Give two delays.")
    if x.ndim != 1:
        raise InputError(f"x has shape {x.shape}. Fit one lead at a time.")
    if len(x) < (needed := 2 * REACH + max(delays) + len(terms) + 1):
        raise InputError(f"x has {len(x)} samples; these terms and delays need {needed} or more.")
    return terms, delays
