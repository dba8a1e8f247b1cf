"""The families that keep a window's millivolts, and give hundreds of features or more."""

from functools import cache

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.dde.bank import Bank, bank_features, draw_bank
from cardiodyn.features.waveform import FS_HZ
from cardiodyn.hrv.series import NORMAL, Series

# The released columns are those of this seed's bank, which is that of DDEBank(random_state=0).
_BANK_SEED = 209652396
# Features that ignore the signal's size have names of their own.
_PREFIXES = {True: "", False: "scaled_"}
_TIMES_MS = np.arange(-250, 451, 10)
_TIME_NAMES = [f"{abs(ms)}ms_{'before' if ms < 0 else 'after'}" for ms in _TIMES_MS]
# Between the P wave and the QRS complex.
_LEVEL = (_TIMES_MS >= -90) & (_TIMES_MS <= -70)
_FEWEST_NORMAL = 3


@cache
def usual_bank(n_leads: int, use_size: bool = True) -> Bank:
    """The bank of the family ``dde_bank``, unless a stored model brings its own."""
    return draw_bank(n_leads, np.random.default_rng(_BANK_SEED), use_size=use_size)


def dde_bank(leads: Floats, bank: Bank) -> dict[str, float]:
    """Every DDE's coefficients and error."""
    values = bank_features(bank, leads[None], FS_HZ)[0].tolist()
    prefix = _PREFIXES[bank.use_size]
    return {prefix + name: value for name, value in zip(bank.feature_names(), values, strict=True)}


def median_beat(leads: Floats, beats: Series, use_size: bool) -> dict[str, float]:
    """Each lead's median over the beats, from its level before the QRS complex.

    Only the normal beats count, if there are three. Beats with a masked sample are left out.
    """
    times_s = beats.times_s[beats.kinds == NORMAL]
    if len(times_s) < _FEWEST_NORMAL:
        times_s = beats.times_s
    places = (times_s[:, None] + _TIMES_MS / 1000) * FS_HZ
    found: dict[str, float] = {}
    for number, x in enumerate(leads, start=1):
        rows = np.interp(places, np.arange(len(x)), x, left=np.nan, right=np.nan)
        rows = rows[np.isfinite(rows).all(axis=1)]
        wave = np.full(len(_TIMES_MS), np.nan)
        if len(rows):
            wave = np.median(rows - rows[:, _LEVEL].mean(axis=1, keepdims=True), axis=0)
        if not use_size:
            wave /= wave.std() or 1
        names = [f"{_PREFIXES[use_size]}lead{number}_{name}" for name in _TIME_NAMES]
        found |= zip(names, wave.tolist(), strict=True)
    return found
