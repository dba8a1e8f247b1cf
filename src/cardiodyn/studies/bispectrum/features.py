"""Read the recordings, and compute their features, their coupling and the figures' examples."""

from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
import pandas as pd
from scipy.signal import welch

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.beats.atria import without_qrst
from cardiodyn.beats.bands import FS_HZ, split_into_bands
from cardiodyn.beats.finder import find_beats
from cardiodyn.beats.in_lead import beats_in_lead
from cardiodyn.beats.median_beat import median_beat
from cardiodyn.errors import InputError
from cardiodyn.records.cohort import Row
from cardiodyn.records.recording import Recording
from cardiodyn.signals.resampling import resample
from cardiodyn.studies.bispectrum.coupling import (
    PLANTED_HZ,
    describe,
    example,
    median_index,
    with_coupling,
)
from cardiodyn.studies.bispectrum.design import LEADS, MIN_PEOPLE, NORMAL
from cardiodyn.studies.bispectrum.episodes import Estimate, episode_features, read_row, usable

_ATRIAL_BAND_HZ = (4, 9)
# About 4 s, which resolves a quarter of a hertz.
_WELCH_SAMPLES = 1024


@dataclass(frozen=True)
class Excerpt:
    """The signals, (leads, samples), of a cohort's row, and the unit of its first lead."""

    row: Row
    signals: Floats
    unit: str


def read_excerpts(
    af: list[tuple[Row, Recording]],
    normal: list[tuple[Row, Recording]],
    leads: list[str],
    recording_s: float,
    fs_hz: float,
) -> list[Excerpt]:
    """The AF rows and then the normal ones, with every lead that a choice in ``leads`` uses.

    Rows of the normal cohort get the label ``normal``, whatever their table calls them.
    """
    n_leads = 1 + max(max(LEADS[name]) for name in leads)
    relabelled = [(replace(row, label=NORMAL), recording) for row, recording in normal]
    excerpts = []
    for row, recording in af + relabelled:
        signals = read_row(recording, row, recording_s, fs_hz, n_leads)
        excerpts.append(Excerpt(row, signals, recording.units[0] or "a.u."))
    return excerpts


def measure_recordings(
    excerpts: list[Excerpt], episodes_s: list[float], estimates: list[Estimate]
) -> tuple[pd.DataFrame, Arrays]:
    """A table of the recordings, and the features of those that it marks as ``used``.

    The features are named by their episode length, as ``1 s``, and are (recordings, episodes,
    estimates, amplitudes, leads, 5). ``atrial_hz`` is (recordings, leads), and NaN for normal ECG.
    """
    found = {
        f"{episode_s:g} s": np.stack(
            [episode_features(excerpt.signals, episode_s, estimates) for excerpt in excerpts]
        )
        for episode_s in sorted(episodes_s)
    }
    masks = [usable(features) for features in found.values()]
    used = np.all([mask.any(axis=1) for mask in masks], axis=0)
    table = pd.DataFrame(
        {
            "database": excerpt.row.database,
            "record": excerpt.row.record,
            "start_s": excerpt.row.start_s,
            "subject": excerpt.row.subject,
            "label": excerpt.row.label,
            "unit": excerpt.unit,
            "used": keep,
            "episodes": len(mask),
            "flagged": (~mask).sum(),
            **(describe(excerpt.signals[0], estimates[0]) if keep else {}),
        }
        for excerpt, keep, mask in zip(excerpts, used, masks[0], strict=True)
    )
    _require_people(table)
    atrial_hz = np.array([_atrial_hz(excerpt, estimates[0].fs_hz) for excerpt in excerpts])
    table["atrial_hz"] = atrial_hz[:, 0]
    names = {name: table.loc[used, name].to_numpy(dtype=str) for name in ("subject", "label")}
    kept = {name: features[used] for name, features in found.items()}
    return table, {**names, "atrial_hz": atrial_hz[used], "episodes": np.array(list(found)), **kept}


def planted_peaks(excerpts: list[Excerpt], table: pd.DataFrame, estimate: Estimate) -> pd.DataFrame:
    """The measures of each used recording, with a coupling added that is ``like`` each group's."""
    return pd.DataFrame(
        {"subject": excerpt.row.subject, "label": excerpt.row.label, "like": like}
        | describe(with_coupling(excerpt.signals[0], pair_hz, estimate.fs_hz), estimate)
        for excerpt in compress(excerpts, table["used"])
        for like, pair_hz in PLANTED_HZ.items()
    )


def examples(
    excerpts: list[Excerpt], table: pd.DataFrame, episode_s: float, estimate: Estimate
) -> dict[str, Arrays]:
    """Figures 1 and 2: in the first AF class and among the normal, the recording of median |B|."""
    chosen = {}
    for name, label in (("af", table["label"].iloc[0]), (NORMAL, NORMAL)):
        sizes = table["magnitude_unit_variance"].where(table["label"] == label)
        excerpt = excerpts[median_index(sizes.to_numpy())]
        arrays = example(excerpt.signals[0], episode_s, estimate)
        arrays["time_s"] += excerpt.row.start_s
        facts = {"key": excerpt.row.key, "label": label, "of": sizes.count()}
        chosen[name] = arrays | {key: np.array(fact) for key, fact in facts.items()}
    return chosen


def _atrial_hz(excerpt: Excerpt, fs_hz: float) -> list[float]:
    if excerpt.row.label == NORMAL:
        return [np.nan] * len(excerpt.signals)
    return [atrial_frequency_hz(lead, fs_hz) for lead in excerpt.signals]


def _require_people(table: pd.DataFrame) -> None:
    for label, rows in table.groupby("label"):
        if rows.loc[rows["used"], "subject"].nunique() < MIN_PEOPLE:
            lost = ", ".join(rows.loc[~rows["used"], "record"].unique())
            raise InputError(
                f"class '{label}' has fewer than {MIN_PEOPLE} people, as these records are flat "
                f"or missing: {lost}. Choose other times or records in the cohort table."
            )


def atrial_frequency_hz(x: Floats, fs_hz: float) -> float:
    """The rate of the fibrillating atria, which is known to fall before AF ends.

    It is the strongest frequency in a lead without its QRS complexes and T waves, and NaN if no
    beats are found.
    """
    lead = resample(x, fs_hz, FS_HZ)
    found = find_beats(lead[None], FS_HZ)
    if not len(found.times_s):
        return np.nan
    beats = beats_in_lead(split_into_bands(lead), found)
    if beats is None:
        return np.nan
    atrial = without_qrst(median_beat(beats))
    f_hz, power = welch(atrial, FS_HZ, nperseg=min(_WELCH_SAMPLES, len(atrial)))
    band = (f_hz >= _ATRIAL_BAND_HZ[0]) & (f_hz <= _ATRIAL_BAND_HZ[1])
    return float(f_hz[band][power[band].argmax()])
