"""The surrogate test of each person's first segment (section 3.1), with a linear control."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy.special import ndtri

from cardiodyn.array_types import Floats
from cardiodyn.seeds import generator
from cardiodyn.studies.wavelet.people import Person
from cardiodyn.studies.wavelet.settings import SurrogateSettings
from cardiodyn.wavelet.surrogates import nonlinearity_test


def linear_control(x: Floats, rng: np.random.Generator) -> Floats:
    """A series for which the null hypothesis is true, with the values of ``x``.

    Gaussian noise is filtered to the spectrum of the normal scores of ``x``, and then given its
    values by rank. Rejecting it shows the test's bias on data this far from Gaussian.
    """
    scores = ndtri(pd.Series(x).rank().to_numpy() / (len(x) + 1))
    spectrum = np.abs(np.fft.rfft(scores)) * np.fft.rfft(rng.normal(size=len(x)))
    control = np.empty(len(x))
    control[np.argsort(np.fft.irfft(spectrum, len(x)))] = np.sort(x)
    return control


def run_tests(
    people: Iterable[Person], fs_hz: float, bins: int, settings: SurrogateSettings, seed: int
) -> tuple[pd.DataFrame, Floats]:
    """nonlinearity.tsv, and the surrogates' AMI as (people, surrogates)."""
    rows, nulls = [], []
    for person in people:
        row = person.describe()
        ecg = person.segments[0].signal
        rng = generator(seed, "wavelet", "surrogates", row["subject"])
        for prefix, x in {"": ecg, "control_": linear_control(ecg, rng)}.items():
            test = nonlinearity_test(
                x,
                rng,
                surrogates=settings["count"],
                cutoff=settings["cutoff_hz"] / fs_hz,
                iterations=settings["iterations"],
                bins=bins,
            )
            row |= {
                f"{prefix}ami_bits": test.observed,
                f"{prefix}surrogate_mean_bits": test.surrogates.mean(),
                f"{prefix}surrogate_sd_bits": test.surrogates.std(ddof=1),
                f"{prefix}p_value": test.p_value,
                f"{prefix}rejected": test.p_value <= settings["level"],
            }
            if x is ecg:
                row["below_all"] = test.observed < test.surrogates.min()
                nulls.append(test.surrogates)
        rows.append(row)
    return pd.DataFrame(rows), np.array(nulls)
