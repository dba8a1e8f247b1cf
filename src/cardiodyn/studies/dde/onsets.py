"""The time course of one DDE across annotated onsets of atrial and ventricular fibrillation."""

from collections.abc import Iterable

import numpy as np

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.dde.models import DEFAULT_DELAYS, DEFAULT_TERMS
from cardiodyn.dde.time_course import sliding
from cardiodyn.errors import InputError
from cardiodyn.records.beats import Beats
from cardiodyn.records.cohort import Row
from cardiodyn.records.recording import Recording
from cardiodyn.records.windows import read_windows

# The default model of dde.fit, and our window. They were fixed before any onset was drawn.
TERMS, DELAYS, FS_HZ = DEFAULT_TERMS, DEFAULT_DELAYS, 250
WINDOW_S, STEP_S, AROUND_S = 4, 0.1, 30
# What the annotations call the rhythm of each label.
_RHYTHMS = {"AF": ("AFIB",), "VF": ("VF", "VFIB")}


def time_courses(stretches: Iterable[tuple[Row, Recording, Beats]]) -> Arrays:
    """The first lead around each stretch's onset and its fits, with a row for each stretch.

    ``times_s`` are the windows' centres, from the onset. What a stretch does not reach is NaN.
    """
    window, step = round(WINDOW_S * FS_HZ), round(STEP_S * FS_HZ)
    found = []
    for row, recording, beats in stretches:
        lead = _lead_around(row, recording, _onset_s(row, beats, recording.duration_s))
        course = sliding(lead, window, step, TERMS, DELAYS)
        found.append(
            {
                "record": np.array(row.key),
                "label": np.array(row.label),
                "unit": np.array(recording.units[0] or "arb. units"),
                "lead": lead,
                "coefficients": course.coefficients,
                "error": course.error,
            }
        )
    arrays = {name: np.array([one[name] for one in found]) for name in found[0]}
    starts = step * np.arange(arrays["error"].shape[1])
    return arrays | {"times_s": (starts + window / 2) / FS_HZ - AROUND_S}


def _onset_s(row: Row, beats: Beats, stop_s: float) -> float:
    """The onset of the row's rhythm that is nearest to the middle of its stretch."""
    if row.label not in _RHYTHMS:
        raise InputError(
            f"{row.key}: has the label '{row.label}'. In a table of dde.onset_cohorts, give "
            f"{' or '.join(_RHYTHMS)}."
        )
    episodes = beats.episodes(*_RHYTHMS[row.label])
    onsets_s = [start_s for start_s, _ in episodes if row.start_s < start_s < stop_s]
    if not onsets_s:
        raise InputError(
            f"{row.key}: seconds {row.start_s:g} to {stop_s:g} hold no annotated onset of "
            f"{row.label}. Choose another stretch."
        )
    middle_s = (row.start_s + stop_s) / 2
    return min(onsets_s, key=lambda onset_s: abs(onset_s - middle_s))


def _lead_around(row: Row, recording: Recording, onset_s: float) -> Floats:
    before_s = min(AROUND_S, onset_s - row.start_s)
    after_s = min(AROUND_S, recording.duration_s - onset_s)
    (window,) = read_windows(recording, [onset_s - before_s], before_s + after_s, FS_HZ, n_leads=1)
    lead = np.full(2 * AROUND_S * FS_HZ, np.nan)
    first = round((AROUND_S - before_s) * FS_HZ)
    known = window.signals[0, : len(lead) - first]
    lead[first : first + len(known)] = known
    return lead
