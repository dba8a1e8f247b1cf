"""Cubic B-splines on even knots (Eq. 3), with time counted in knot intervals."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.linalg import pinv

from cardiodyn.array_types import Floats

# Row j holds the polynomial, in rising powers, of the j-th spline that reaches into an interval.
_PIECES = np.array([[1, -3, 3, -1], [4, 0, -6, 3], [1, 3, 3, -3], [0, 0, 0, 1]]) / 6


@dataclass(frozen=True)
class Basis:
    """The splines of one window. A band holds entry (i, i + d) of a symmetric matrix at [i, d]."""

    at_samples: Floats
    projector: Floats
    gram_band: Floats
    slope_band: Floats


def pieces(u: Floats, derivative: int = 0) -> Floats:
    """The four splines of an interval at positions from 0 to 1 within it, as (positions, 4)."""
    polynomials = np.polynomial.polynomial.polyder(_PIECES.T, derivative)
    return np.polynomial.polynomial.polyval(u, polynomials).T.astype(np.float64)


@lru_cache
def quadrature(n_nodes: int) -> tuple[Floats, Floats]:
    """Gauss's weights on one interval, and the splines at its nodes as (nodes, derivative, 4)."""
    nodes, weights = np.polynomial.legendre.leggauss(n_nodes)
    values = np.stack([pieces((nodes + 1) / 2, order) for order in range(3)], axis=1)
    return weights / 2, np.ascontiguousarray(values)


@lru_cache
def spline_basis(n_samples: int, n_intervals: int) -> Basis:
    position = np.linspace(0, n_intervals, n_samples)
    interval = np.minimum(position.astype(np.int64), n_intervals - 1)
    at_samples = np.zeros((n_samples, n_intervals + 3))
    columns = interval[:, None] + np.arange(4)
    np.put_along_axis(at_samples, columns, pieces(position - interval), axis=1)

    weights, values = quadrature(3)
    slopes = np.zeros((n_intervals + 3, n_intervals + 3))
    for first in range(n_intervals):
        slopes[first : first + 4, first : first + 4] += (values[:, 1].T * weights) @ values[:, 1]
    gram = at_samples.T @ at_samples
    return Basis(at_samples, pinv(at_samples), _band(gram), _band(slopes))


def _band(matrix: Floats) -> Floats:
    return np.stack([np.pad(np.diagonal(matrix, d), (0, d)) for d in range(4)], axis=1)
