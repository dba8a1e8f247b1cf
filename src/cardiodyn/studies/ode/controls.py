"""Data whose truth is known, on which the claims' own tests are run again."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats
from cardiodyn.ode.dynamics import eigenvalues
from cardiodyn.ode.estimate import fit
from cardiodyn.records.cohort import Row
from cardiodyn.seeds import generator
from cardiodyn.studies.ode import paper
from cardiodyn.studies.ode.classify import classify
from cardiodyn.studies.ode.examples import example_arrays
from cardiodyn.studies.ode.features import FOURIER, W0_CURVE, Lead
from cardiodyn.studies.ode.fits import median_errors
from cardiodyn.studies.ode.paper import CLASSES
from cardiodyn.studies.ode.settings import (
    ClassifierSettings,
    ExampleSettings,
    FittingSettings,
    ReadingSettings,
)
from cardiodyn.studies.ode.stability import stability

SHUFFLED = "labels shuffled within each record"
PLANTED_GAP = "a gap between the classes planted in the features"
PLANTED_DAMPING = "the paper's two values of w1 planted in the real beats"
PAPERS_BEATS = "simulated beats that obey the paper's two equations"
EXCHANGED_BEATS = "simulated beats that obey the paper's two equations, exchanged"
STEADY_WAVES = "simulated sine waves and 2% noise"
CHIRPS = "simulated waves whose frequency doubles"
NOISE = "white noise for beats"

# In standard deviations over all beats.
_GAP = 10
_N_SIMULATED = 10
# The filter settles within this time of a simulated beat's ends.
_MARGIN_S = 1.0


def control_counts(beats: pd.DataFrame, settings: ClassifierSettings, seed: int) -> pd.DataFrame:
    """The counts of `classify` under each ``control``."""
    planted = beats.copy()
    moved = ["w0", *W0_CURVE, *FOURIER[:3]]
    planted.loc[planted["abnormal"], moved] += _GAP * beats[moved].std()
    versions = {PLANTED_GAP: planted, SHUFFLED: _shuffled(beats, seed)}
    return pd.concat(
        classify(table, settings, seed).assign(control=name) for name, table in versions.items()
    )


def control_stability(
    leads: list[Lead],
    beats: pd.DataFrame,
    reading: ReadingSettings,
    fitting: FittingSettings,
    seed: int,
) -> pd.DataFrame:
    """The table of `stability` under each ``control``. ``beats`` has a row for every beat."""
    damped = pd.concat(_damped_fits(leads, reading, fitting), ignore_index=True)
    versions = {
        PLANTED_DAMPING: beats.assign(**damped)[beats["usable"]],
        SHUFFLED: _shuffled(beats[beats["usable"]], seed),
    }
    return pd.concat(stability(table).assign(control=name) for name, table in versions.items())


def control_fits(times_s: Floats, fitting: FittingSettings, seed: int) -> dict[str, pd.DataFrame]:
    """For each kind of simulated beat at these times, its errors as in fits.tsv."""
    rng = generator(seed, "ode", "simulated fits")
    share = np.linspace(0, 1, len(times_s))
    phases = rng.uniform(0, 2 * np.pi, (_N_SIMULATED, 1))
    noise = rng.standard_normal((_N_SIMULATED, len(share)))
    # The waves make about one cycle in the window, as a filtered QRS complex does.
    kinds = {
        STEADY_WAVES: np.sqrt(2) * np.cos(2 * np.pi * share + phases) + 0.02 * noise,
        CHIRPS: np.cos(2 * np.pi * (share + share**2 / 2) + phases),
        NOISE: noise,
    }
    return {
        name: pd.DataFrame([median_errors(beats, _rate_hz(times_s), fitting, _N_SIMULATED)])
        for name, beats in kinds.items()
    }


def control_examples(
    times_s: Floats, reading: ReadingSettings, fitting: FittingSettings, which: ExampleSettings
) -> dict[str, dict[str, Any]]:
    """The arrays of the examples, for two simulated beats that go through the filter and fit."""
    fs_hz = _rate_hz(times_s)
    half = round((max(reading["window_s"]) + _MARGIN_S) * fs_hz)
    around_s = np.arange(-half, half) / fs_hz
    roots = [eigenvalues(paper.W0[name], paper.W1[name])[0] for name in CLASSES]
    waves = [np.exp(root * around_s).real for root in roots]
    row = Row("simulated", "examples", "nobody", "any")
    first: ExampleSettings = {**which, "normal": 1, "abnormal": 1}
    found = {}
    for name, abnormal in ((PAPERS_BEATS, [False, True]), (EXCHANGED_BEATS, [True, False])):
        leads = [
            Lead(row, "simulated", fs_hz, wave, np.array([half]), np.array([label]))
            for wave, label in zip(waves, abnormal, strict=True)
        ]
        found[name] = example_arrays(leads, np.ones(2, dtype=np.bool_), reading, fitting, first)
    return found


def _shuffled(beats: pd.DataFrame, seed: int) -> pd.DataFrame:
    rng = generator(seed, "ode", "shuffle")
    return beats.assign(abnormal=beats.groupby("key")["abnormal"].transform(rng.permutation))


def _damped_fits(
    leads: list[Lead], reading: ReadingSettings, fitting: FittingSettings
) -> Iterator[pd.DataFrame]:
    """Multiplying a solution by exp(-w1 t / 2) adds w1 to its equation's own."""
    for lead in leads:
        beats = lead.complexes(reading)
        w1 = np.where(lead.abnormal, paper.W1["abnormal"], paper.W1["normal"])
        times_s = np.arange(beats.shape[1]) / lead.fs_hz
        result = fit(beats * np.exp(-np.outer(w1, times_s) / 2), lead.fs_hz, **fitting)
        yield pd.DataFrame({"w0": result.w0, "w1": result.w1})


def _rate_hz(times_s: Floats) -> float:
    return float(1 / (times_s[1] - times_s[0]))
