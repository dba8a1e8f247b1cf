"""The normal equations of many windows at once. Windows lie along the last axis of every array."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb

import numpy as np

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.dde.derivative import AVERAGED, REACH, prepare
from cardiodyn.dde.kernels.lanes import DEPENDENT
from cardiodyn.dde.kernels.window_sums import window_sums
from cardiodyn.dde.models import POWERS
from cardiodyn.dde.single import term_column

# The powers of x1 and x2.
Monomial = tuple[int, int]
# A result below this share of the sums that cancelled to give it has under seven good digits.
_TRUSTED_SHARE = 1e-8


@dataclass(frozen=True)
class Solution:
    """``residuals`` is (targets, targets, windows): the mean products of what the terms leave.

    ``coefficients`` is (terms, windows) and, like ``error``, is of the first target. ``doubtful``
    marks the windows in which rounding may have reached the seventh digit.
    """

    coefficients: Floats
    residuals: Floats
    doubtful: Mask

    @property
    def error(self) -> Floats:
        return root(self.residuals[0, 0])


@dataclass(frozen=True)
class Grams:
    """``sums`` is (columns, columns, windows): the products of columns, summed over ``n_rows``.

    The columns are each lead's scaled terms and then its derivative. ``sizes`` is (columns,
    windows): the norm that a column would have if nothing in it cancelled, which sets its rounding.
    ``blank`` marks the windows in which a lead is flat or missing.
    """

    sums: Floats
    sizes: Floats
    n_rows: Floats
    blank: Mask

    def of(self, columns: Sequence[int]) -> "Grams":
        sums = self.sums[np.ix_(columns, columns)]
        return Grams(sums, self.sizes[list(columns)], self.n_rows, self.blank)

    def stacked_on(self, other: "Grams") -> "Grams":
        """The same columns over the rows of both."""
        sizes = np.hypot(self.sizes, other.sizes)
        n_rows = self.n_rows + other.n_rows
        return Grams(self.sums + other.sums, sizes, n_rows, self.blank | other.blank)

    @np.errstate(all="ignore")
    def solve(self, n_terms: int) -> Solution:
        """Fit the first ``n_terms`` columns to each of the others, by Gaussian elimination."""
        undefined = self.blank | (self.n_rows <= n_terms)
        left = np.where(undefined, np.nan, self.sums)
        trusted = np.ones_like(undefined)
        for k in range(n_terms):
            pivot, row = left[k, k], left[k, k + 1 :]
            trusted &= pivot > _TRUSTED_SHARE * self.sizes[k] ** 2
            factors = row * np.where(pivot > DEPENDENT * self.sums[k, k], 1 / pivot, 0)
            left[k + 1 :, k + 1 :] -= factors[:, None] * row
            left[k, k + 1 :] = factors

        coefficients = left[:n_terms, n_terms].copy()
        for k in reversed(range(n_terms)):
            coefficients[:k] -= left[:k, k] * coefficients[k]
        cancelled = self.sizes[n_terms] + (np.abs(coefficients) * self.sizes[:n_terms]).sum(axis=0)
        trusted &= left[n_terms, n_terms] > _TRUSTED_SHARE * cancelled**2
        residuals = left[n_terms:, n_terms:] / self.n_rows
        return Solution(coefficients, residuals, ~trusted & ~undefined)


def root(mean_square: Floats) -> Floats:
    """Rounding can leave the mean square of a perfect fit just below 0."""
    return np.sqrt(np.maximum(mean_square, 0))


@np.errstate(all="ignore")
def direct_grams(leads: Floats, terms: Sequence[int], delays: Sequence[int]) -> Grams:
    """One window, (leads, samples), from its scaled columns. A row needs all of the leads."""
    past = max(delays)
    columns = []
    for raw in leads:
        x, d = prepare(np.array(raw), AVERAGED)
        x1, x2 = (x[past - delay : len(x) - delay] for delay in (delays[0], delays[-1]))
        columns += [*(term_column(x1, x2, term) for term in terms), d[past:]]
    table = np.array(columns)
    complete = np.isfinite(table).all(axis=0)
    if not complete.all():
        table = table[:, complete]
    sums = (table @ table.T)[:, :, None]
    n_rows = np.array([table.shape[1]], dtype=np.float64)
    return Grams(sums, _norms(sums), n_rows, n_rows == 0)


@np.errstate(all="ignore")
def sliding_grams(
    leads: Floats, window: int, step: int, terms: Sequence[int], delays: Sequence[int]
) -> Grams:
    """What ``direct_grams`` gives for each window, from sums that the windows share.

    A window's terms are powers of its own scaled signal, scale * (x - mean). The binomial theorem
    turns them into the monomials of x, whose sums do not depend on that mean and scale.
    """
    monomials = _monomials(terms)
    products, levels = window_sums(
        np.ascontiguousarray(leads),
        window,
        step,
        int(max(delays)),
        _used_delays(terms, delays),
        _recipe(monomials),
    )
    count, total, squares = levels[:, 0, 0], levels[:, 0, 1], levels[:, 1, 1]
    means = total / count
    scales = np.sqrt((count - 1) / (squares - total * means))

    # Each scaled column as {column of the products: its weight in each window}.
    expansions: list[dict[int, Floats]] = []
    for lead, (mean, scale) in enumerate(zip(means, scales, strict=True)):
        first = lead * (len(monomials) + 1)
        for term in terms:
            weights = _expansion(POWERS[term], mean, scale)
            expansions.append({first + monomials.index(m): w for m, w in weights.items()})
        expansions.append({first + len(monomials): scale})

    sums = _combined(expansions, _combined(expansions, products).swapaxes(0, 1))
    unsigned = [{column: np.abs(w) for column, w in weights.items()} for weights in expansions]
    sizes = _combined(unsigned, _norms(products))
    return Grams(sums, sizes, products[0, 0], (squares == 0).any(axis=0))


def shortest_window(n_terms: int, delays: Sequence[int]) -> int:
    """The samples that give one row more than there are terms."""
    return 2 * REACH + max(delays) + n_terms + 1


def _monomials(terms: Sequence[int]) -> list[Monomial]:
    """Those that divide a term. 1 comes first, and each comes after its own divisors."""
    powers = [POWERS[term] for term in terms]
    return sorted({(i, j) for a, b in powers for i in range(a + 1) for j in range(b + 1)})


def _recipe(monomials: list[Monomial]) -> Integers:
    """Each monomial after 1 as an earlier one times x1 (0) or times x2 (1)."""
    rows = []
    for i, j in monomials[1:]:
        if j > 0:
            rows.append((monomials.index((i, j - 1)), 1))
        else:
            rows.append((monomials.index((i - 1, j)), 0))
    return np.array(rows, dtype=np.int64)


def _used_delays(terms: Sequence[int], delays: Sequence[int]) -> Integers:
    """A delay that no term uses gives way to the other, so that a gap there costs no row."""
    first, second = delays[0], delays[-1]
    if not any(POWERS[term][0] for term in terms):
        first = second
    if not any(POWERS[term][1] for term in terms):
        second = first
    return np.array([first, second], dtype=np.int64)


def _expansion(powers: Monomial, mean: Floats, scale: Floats) -> dict[Monomial, Floats]:
    """The weight of each monomial in (scale * (x1 - mean))^a (scale * (x2 - mean))^b."""
    a, b = powers
    # By products: NumPy is slow to raise a negative number to a power.
    factors = [scale ** (a + b)]
    for _ in range(a + b):
        factors.append(-mean * factors[-1])
    return {
        (i, j): comb(a, i) * comb(b, j) * factors[a - i + b - j]
        for i in range(a + 1)
        for j in range(b + 1)
    }


def _combined(expansions: list[dict[int, Floats]], values: Floats) -> Floats:
    """Weighted sums along the first axis."""
    combined = np.zeros((len(expansions), *values.shape[1:]))
    for row, weights in zip(combined, expansions, strict=True):
        for column, weight in weights.items():
            row += weight * values[column]
    return combined


def _norms(sums: Floats) -> Floats:
    return np.sqrt(np.diagonal(sums).T)
