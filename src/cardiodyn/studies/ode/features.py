"""From annotated leads to one table with a row for each beat."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.errors import InputError
from cardiodyn.ode.complexes import N_FOURIER, cut, fourier_coefficients, height_and_width
from cardiodyn.ode.estimate import fit
from cardiodyn.ode.filters import band_pass
from cardiodyn.records.beats import Beats
from cardiodyn.records.cohort import Row
from cardiodyn.records.recording import Recording
from cardiodyn.seeds import generator
from cardiodyn.studies.ode.settings import FittingSettings, LabelSettings, ReadingSettings

# w0(t) and w1(t) are kept at this many even times, so that records of any rate can be compared.
N_TIMES = 25
W0_CURVE = [f"w0_{i}" for i in range(N_TIMES)]
W1_CURVE = [f"w1_{i}" for i in range(N_TIMES)]
FOURIER = [f"fourier_{i}" for i in range(N_FOURIER)]
# A record with fewer usable beats cannot fill the folds.
MIN_BEATS = 20


@dataclass(frozen=True)
class Lead:
    """One lead of a cohort row. ``samples`` are the beats' places within ``signal``."""

    row: Row
    name: str
    fs_hz: float
    signal: Floats
    samples: Integers
    abnormal: Mask

    def filtered(self, reading: ReadingSettings) -> Floats:
        low_hz, high_hz = reading["band_hz"]
        return band_pass(
            self.signal, self.fs_hz, reading["filter"], (low_hz, high_hz), reading["order"]
        )

    def cut(self, x: Floats, reading: ReadingSettings) -> Floats:
        """Each beat's window of ``x``, which is this lead, filtered or not."""
        before_s, after_s = reading["window_s"]
        return cut(x, self.samples, self.fs_hz, (before_s, after_s))

    def complexes(self, reading: ReadingSettings) -> Floats:
        return self.cut(self.filtered(reading), reading)


def annotated_lead(row: Row, recording: Recording, beats: Beats, labels: LabelSettings) -> Lead:
    """The lead that ``labels`` names, or the first if the record has no such lead."""
    index = recording.leads.index(labels["lead"]) if labels["lead"] in recording.leads else 0
    signal = recording.read_s(row.start_s, row.stop_s)[index].copy()
    beats = beats.between(row.start_s, row.stop_s)
    fs_hz = recording.fs_hz
    samples = np.round(beats.times_s * fs_hz).astype(np.int64) - round(row.start_s * fs_hz)
    abnormal = ~np.isin(beats.symbols, labels["normal_symbols"])
    return Lead(row, recording.leads[index], fs_hz, signal, samples, abnormal)


def beat_table(
    leads: Iterable[Lead], reading: ReadingSettings, fitting: FittingSettings, seed: int
) -> pd.DataFrame:
    """Every annotated beat, with what was measured on it. ``reading`` is the filter and window.

    ``usable`` is false where a beat is flat, or lies by a gap or an end. ``draw`` is a random
    number that stays with the beat, so that every reading samples the same beats.
    """
    return pd.concat([_measure(lead, reading, fitting, seed) for lead in leads], ignore_index=True)


def usable_beats(beats: pd.DataFrame) -> pd.DataFrame:
    """The beats that can be classified, which must come from two people or more."""
    enough = beats.groupby("key")["usable"].transform("sum") >= MIN_BEATS
    kept = beats[beats["usable"] & enough].reset_index(drop=True)
    if kept["subject"].nunique() < 2:
        raise InputError(
            f"ode.cohort: fewer than two people have a record with {MIN_BEATS} usable beats, so "
            "nobody can be held out. Add people or longer stretches, or shorten the beat window."
        )
    return kept


def _measure(
    lead: Lead, reading: ReadingSettings, fitting: FittingSettings, seed: int
) -> pd.DataFrame:
    x = lead.filtered(reading)
    beats = lead.cut(x, reading)
    # A filter rings on into a flat stretch, so flatness is judged before it.
    is_flat = np.ptp(lead.cut(lead.signal, reading), axis=1) == 0
    beats[is_flat] = np.nan
    height, width_s = height_and_width(x, lead.samples, lead.fs_hz)
    constant = fit(beats, lead.fs_hz, **fitting)
    varying = fit(beats, lead.fs_hz, varying=True, **fitting)
    beat_times = np.linspace(0, 1, beats.shape[1])
    kept_times = np.linspace(0, 1, N_TIMES)
    # Interpolation is linear, so one matrix does it for all beats.
    to_grid = np.array(
        [np.interp(kept_times, beat_times, unit) for unit in np.eye(len(beat_times))]
    )
    measures = [
        constant.w0,
        constant.w1,
        height,
        width_s,
        varying.w0 @ to_grid,
        varying.w1 @ to_grid,
        fourier_coefficients(beats),
    ]
    measured = pd.DataFrame(
        np.column_stack(measures),
        columns=["w0", "w1", "height", "width_s", *W0_CURVE, *W1_CURVE, *FOURIER],
    )
    progress = {
        f"{name}_{kind}": getattr(result, name)
        for kind, result in (("constant", constant), ("varying", varying))
        for name in ("rounds", "converged", "smoothing")
    }
    return measured.assign(
        key=lead.row.key,
        subject=lead.row.subject,
        lead=lead.name,
        abnormal=lead.abnormal,
        usable=np.isfinite(measured).all(axis=1),
        draw=generator(seed, "ode", "draw", lead.row.key, str(lead.row.start_s)).random(len(beats)),
        **progress,
    )
