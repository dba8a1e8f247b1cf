"""Section II: a one-term DDE detects frequencies and their couplings in a sum of cosines."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cardiodyn.array_types import Floats
from cardiodyn.dde.derivative import AVERAGED, REACH
from cardiodyn.dde.models import POWERS
from cardiodyn.dde.single import fit

FS_HZ, F1_HZ, F2_HZ = 1000, 31, 69
COUPLED_HZ = (F1_HZ / 2, F2_HZ / 2, F2_HZ - F1_HZ, 2 * F1_HZ, F1_HZ + F2_HZ, 2 * F2_HZ)
# Half-hertz steps meet every coupling, and 20 s hold whole periods of every frequency.
PROBES_HZ = np.arange(1, 301) / 2
DURATION_S = 20


@dataclass(frozen=True)
class Experiment:
    term: int
    delays: tuple[int, int]
    snr_db: float
    # Where the paper says that the coefficient has peaks.
    peaks_hz: tuple[float, ...]


FIGURES = {
    1: Experiment(1, (10, 10), np.inf, (F1_HZ, F2_HZ)),
    2: Experiment(1, (10, 10), -10, (F1_HZ, F2_HZ)),
    3: Experiment(4, (5, 11), np.inf, COUPLED_HZ),
}


def stencil_gain(omega: Floats) -> Floats:
    """What our derivative multiplies a harmonic by; a true derivative gives omega."""
    return 2 * np.sin(np.multiply.outer(omega, np.arange(1, REACH + 1))) @ AVERAGED


def closed_form(
    frequencies_hz: Sequence[float],
    term: int,
    delays: tuple[int, int],
    as_fitted: bool = False,
) -> tuple[float, float]:
    """Eqs. 6 to 13: coefficient and error for an endless sum of cosines, with time in samples.

    With ``as_fitted``, the sum is scaled to unit variance and has our derivative, as an ECG has.
    The mean of a product of harmonics keeps only the choices whose frequencies add up to zero.
    """
    signed_hz = np.concatenate([frequencies_hz, np.negative(frequencies_hz)])
    omega = 2 * np.pi * signed_hz / FS_HZ

    def mean(*factors: NDArray[np.complex128]) -> float:
        choices = np.array(list(product(range(len(omega)), repeat=len(factors))))
        kept = choices[np.abs(signed_hz[choices].sum(axis=1)) < 1e-9]
        terms = [factor[kept[:, i]] for i, factor in enumerate(factors)]
        return float(np.prod(terms, axis=0).sum().real)

    x = np.full(len(omega), 0.5 + 0j)
    d = 1j * omega * x
    if as_fitted:
        x /= np.sqrt(mean(x, x))
        d = 1j * stencil_gain(omega) * x
    x1, x2 = (x * np.exp(-1j * omega * delay) for delay in delays)
    column = [x1] * POWERS[term][0] + [x2] * POWERS[term][1]
    coefficient = mean(d, *column) / mean(*column, *column)
    return coefficient, float(np.sqrt(max(0, mean(d, d) - coefficient * mean(d, *column))))


def scan(rng: np.random.Generator, only_noise: bool = False) -> pd.DataFrame:
    """Figures 1 to 3: fit while a third cosine sweeps the frequencies.

    With ``only_noise``, white noise of the same power takes the place of the first two cosines.
    """
    t = np.arange(DURATION_S * FS_HZ) / FS_HZ
    pair = np.cos(2 * np.pi * F1_HZ * t) + np.cos(2 * np.pi * F2_HZ * t)
    rows = []
    for figure, setup in FIGURES.items():
        noise = np.sqrt(pair.var() / 10 ** (setup.snr_db / 10))
        if only_noise:
            noise = np.hypot(noise, pair.std())
        signal = noise * rng.standard_normal(len(t))
        if not only_noise:
            signal += pair
        for f3_hz in PROBES_HZ:
            result = fit(signal + np.cos(2 * np.pi * f3_hz * t), (setup.term,), setup.delays)
            exact = papers = np.nan, np.nan
            if not noise:
                form = partial(closed_form, (F1_HZ, F2_HZ, f3_hz), setup.term, setup.delays)
                exact, papers = form(as_fitted=True), form()
            rows.append(
                {
                    "figure": figure,
                    "f3_hz": f3_hz,
                    "coefficient": result.coefficients[0],
                    "error": result.error,
                    "exact_coefficient": exact[0],
                    "exact_error": exact[1],
                    "paper_coefficient": papers[0],
                    "paper_error": papers[1],
                }
            )
    return pd.DataFrame(rows)


def peaks_hz(curve: pd.DataFrame, column: str, count: int) -> list[float]:
    """The ``count`` frequencies at which a curve departs most from its running median."""
    smooth = curve[column].rolling(5, center=True, min_periods=1).median()
    return sorted(curve.f3_hz[(curve[column] - smooth).abs().nlargest(count).index])
