"""IBI.csv of the Empatica E4: below the start time, each beat's time and interval in seconds.

The wristband leaves out the beats that it doubts, often most of them.
"""

import re

import numpy as np

from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.intervals import interval_beats
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.formats.text.table import beat_table, device_layout

_HEADER = re.compile(r'"?\d{4}[\d.,:/ TZE+-]{4,}"?[,;\t] *"? *IBI\W*', re.IGNORECASE)
# The times are exact to 1/64 s.
_SHORTEST_GAP_S = 0.1


def read_empatica(head: Head, hints: Hints) -> FileBeats | None:
    row = next((i for i, line in enumerate(head.lines[:3]) if _HEADER.fullmatch(line)), None)
    if row is None:
        return None
    layout = device_layout(head.below(row + 1), hints.decimal)
    (times_s, intervals_s), notes = beat_table(layout, [0, 1], timed=True)
    lost_s = np.diff(times_s) - intervals_s[1:]
    is_gap = lost_s > _SHORTEST_GAP_S
    places = 1 + np.flatnonzero(is_gap)
    steps_s = np.insert(intervals_s, places, lost_s[is_gap])
    invalid = np.insert(np.zeros(len(intervals_s), dtype=bool), places, True)
    return interval_beats(
        head.path,
        "rr-text",
        steps_s,
        "s",
        hints,
        invalid=invalid,
        first_beat=times_s[0] - intervals_s[0] if len(times_s) else 0,
        notes=(*notes, "The wristband times the pulse at the wrist, which is no ECG."),
    )
