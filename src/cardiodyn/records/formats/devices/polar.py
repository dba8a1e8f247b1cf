"""Intervals from Polar's watches (.hrm) and optical sensors (PPI, by Polar Sensor Logger)."""

import re

from cardiodyn.errors import InputError
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.intervals import interval_beats
from cardiodyn.records.formats.text.cells import split, unpadded
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.formats.text.table import beat_table, device_layout

# In place of the seconds between two heart rates, this marks a recording of every beat.
_EVERY_BEAT = "238"


def read_polar_hrm(head: Head, hints: Hints) -> FileBeats | None:
    """Of the file's sections, only the interval in [Params] and the rows of [HRData] are read."""
    if "[params]" not in [unpadded(line).lower() for line in head.lines[:5]]:
        return None
    lines = [unpadded(line).lower() for line in head.lines]
    if "[hrdata]" not in lines:
        raise InputError(f"{head.path}: has no [HRData] section. Export the exercise again.")
    start = lines.index("[hrdata]") + 1
    interval = re.search(r"^interval *= *(\d+)", "\n".join(lines[:start]), re.MULTILINE)
    if interval and interval[1] != _EVERY_BEAT:
        raise InputError(
            f"{head.path}: holds averaged heart rates, and no RR intervals. Set the watch to "
            "record R-R data."
        )
    table, notes = beat_table(device_layout(head.below(start), hints.decimal), [0])
    return interval_beats(head.path, "rr-text", table[0], "ms", hints, notes=notes)


def read_polar_ppi(head: Head, hints: Hints) -> FileBeats | None:
    """The sensor sets ``blocker`` for an interval that movement has spoilt.

    Two columns named ``contact`` say whether it touches the skin, and whether it can tell.
    """
    top = [line.lower() for line in head.lines[:5]]
    row = next((i for i, line in enumerate(top) if "pp-interval" in line and "blocker" in line), -1)
    if row < 0:
        return None
    layout = device_layout(head.below(row + 1), hints.decimal)
    headings = split(top[row], layout.separator)
    if "pp-interval [ms]" not in headings or "blocker" not in headings:
        return None
    wanted = [headings.index("pp-interval [ms]"), headings.index("blocker")]
    contacts = [i for i, heading in enumerate(headings) if "contact" in heading]
    wanted += contacts
    is_timed = layout.kinds[0] == "stamp"
    table, notes = beat_table(layout, [*wanted, 0] if is_timed else wanted, is_timed)
    invalid = table[1] == 1
    if contacts:
        touches, can_tell = table[2], table[1 + len(contacts)]
        if touches.any() or can_tell.any():
            invalid |= touches == 0
    return interval_beats(
        head.path,
        "rr-text",
        table[0],
        "ms",
        hints,
        stamps=table[-1] if is_timed else None,
        stamp_unit="s",
        invalid=invalid,
        notes=(*notes, "The column PP-interval is read. It times the pulse, and not the R wave."),
    )
