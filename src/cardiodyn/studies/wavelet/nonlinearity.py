"""The surrogate test of each person's first segment (section 3.1), with a linear control."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from cardiodyn.array_types import Floats
from cardiodyn.seeds import generator
from cardiodyn.studies.wavelet.people import Person
from cardiodyn.studies.wavelet.settings import SurrogateSettings
from cardiodyn.wavelet.surrogates import NonlinearityTest, nonlinearity_test

# Gaussian values hardly disturb a spectrum, so their surrogates need few rounds.
_SCORE_ITERATIONS = 20


@dataclass(frozen=True)
class SurrogateTest:
    """The paper's test, with the study's settings."""

    fs_hz: float
    bins: int
    settings: SurrogateSettings

    def run(self, x: Floats, rng: np.random.Generator) -> NonlinearityTest:
        return nonlinearity_test(
            x,
            rng,
            surrogates=self.settings["count"],
            cutoff=self.settings["cutoff_hz"] / self.fs_hz,
            iterations=self.settings["iterations"],
            bins=self.bins,
        )

    def run_on_scores(self, x: Floats, rng: np.random.Generator) -> NonlinearityTest:
        settings = self.settings.copy()
        settings["iterations"] = min(settings["iterations"], _SCORE_ITERATIONS)
        return replace(self, settings=settings).run(normal_scores(x), rng)

    def columns(self, result: NonlinearityTest, prefix: str) -> dict[str, Any]:
        return {
            f"{prefix}ami_bits": result.observed,
            f"{prefix}surrogate_mean_bits": result.surrogates.mean(),
            f"{prefix}surrogate_sd_bits": result.surrogates.std(ddof=1),
            f"{prefix}p_value": result.p_value,
            f"{prefix}rejected": result.p_value <= self.settings["level"],
        }


def normal_scores(x: Floats) -> Floats:
    """Gaussian values in the order of ``x``.

    The null hypothesis allows any monotonic function, so it holds for these if it does for ``x``.
    """
    return ndtri(pd.Series(x).rank().to_numpy() / (len(x) + 1))


def linear_control(x: Floats, rng: np.random.Generator) -> Floats:
    """A series for which the null hypothesis is true, with the values of ``x``.

    Gaussian noise is filtered to the spectrum of the normal scores of ``x``, and then given its
    values by rank. Rejecting it shows the test's bias on data this far from Gaussian.
    """
    spectrum = np.abs(np.fft.rfft(normal_scores(x))) * np.fft.rfft(rng.normal(size=len(x)))
    control = np.empty(len(x))
    control[np.argsort(np.fft.irfft(spectrum, len(x)))] = np.sort(x)
    return control


def run_tests(
    people: Iterable[Person], test: SurrogateTest, seed: int
) -> tuple[pd.DataFrame, Floats]:
    """nonlinearity.tsv, and the AMI of the ECGs' surrogates as (people, surrogates)."""
    rows, nulls = [], []
    for person in people:
        row = person.describe()
        ecg = person.segments[0].signal
        rng = generator(seed, "wavelet", "surrogates", row["subject"])
        control = linear_control(ecg, rng)
        result = test.run(ecg, rng)
        nulls.append(result.surrogates)
        row |= test.columns(result, "") | {"below_all": result.observed < result.surrogates.min()}
        row |= test.columns(test.run(control, rng), "control_")
        row |= test.columns(test.run_on_scores(ecg, rng), "scores_")
        row |= test.columns(test.run_on_scores(control, rng), "scores_control_")
        rows.append(row)
    return pd.DataFrame(rows), np.array(nulls)
