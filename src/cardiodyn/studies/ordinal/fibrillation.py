"""Whether the ECG's entropy fluctuates more during fibrillation than a steady signal's would.

An entropy from half a second of signal is never constant. So its standard deviation over time is
compared with that of surrogates, which have the lead's values and spectrum but do not change in
character.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.ordinal.entropy import sliding_entropy
from cardiodyn.seeds import generator
from cardiodyn.studies.ordinal.onsets import Onset
from cardiodyn.wavelet.surrogates import surrogate

RECORDED = "the recording"
STEADY = "a steady surrogate"
LAMINAR = "a regular phase planted in a steady surrogate"
# A signal is above them all by chance once in 20 times.
N_SURROGATES = 19
# The planted phase is a sine wave at a usual rate of fibrillation, for this share of the time.
_LAMINAR_HZ = 5
_LAMINAR_SHARE = 0.2


def fluctuation_table(onsets: list[Onset], seed: int) -> pd.DataFrame:
    """For each lead without a gap after its onset, a row for it and for each of its controls."""
    rows = [row for onset in onsets for row in _rows(onset, seed)]
    if not rows:
        raise InputError(
            "ordinal.vf.cohort: every lead has a gap after its onset. Choose other stretches, or "
            "lower ordinal.vf.around_s."
        )
    return pd.DataFrame(rows)


def _rows(onset: Onset, seed: int) -> Iterator[dict[str, Any]]:
    for lead, whole in enumerate(onset.signals, 1):
        x = whole[len(whole) // 2 :]
        if np.isnan(x).any():
            continue
        rng = generator(seed, "ordinal", "fluctuation", onset.record, lead)
        steady = surrogate(x, rng)
        signals = {RECORDED: x, STEADY: steady, LAMINAR: _with_laminar_phase(steady, onset.fs_hz)}
        for name, signal in signals.items():
            own = _entropy(signal, onset)
            null = np.array([_entropy(surrogate(signal, rng), onset) for _ in range(N_SURROGATES)])
            yield {
                "record": onset.record,
                "lead": lead,
                "signal": name,
                "mean_bits": own.mean(),
                "sd_bits": own.std(),
                "surrogates_mean_bits": null.mean(),
                "surrogates_sd_bits": null.std(axis=1).mean(),
                "surrogates_most_sd_bits": null.std(axis=1).max(),
                "fluctuates": own.std() > null.std(axis=1).max(),
            }


def _entropy(x: Floats, onset: Onset) -> Floats:
    return sliding_entropy(x, onset.length, onset.lag_samples, window_samples=onset.window_samples)


def _with_laminar_phase(x: Floats, fs_hz: float) -> Floats:
    """``x`` with its start replaced by a sine wave of the same mean and variance."""
    times_s = np.arange(round(_LAMINAR_SHARE * len(x))) / fs_hz
    wave = np.sqrt(2) * np.sin(2 * np.pi * _LAMINAR_HZ * times_s + 1)
    return np.concatenate([x.mean() + x.std() * wave, x[len(wave) :]])
