"""Text from Shimmer's Consensys, and from the older ShimmerCapture.

Consensys writes a row of names such as ``S1_ECG_LL-RA_24BIT_CAL`` and a row of units.
ShimmerCapture writes four rows: the device, the name, RAW or CAL, and the unit.
"""

import re

from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.clock import Clock
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.names import SECONDS, known_unit
from cardiodyn.records.formats.text.cells import kind, split
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.formats.text.table import device_layout, table_channels

_CONSENSYS_TIME = re.compile(r'_Time_?stamp\w*_(UN)?CAL"?([\t;,])', re.IGNORECASE)
_CAPTURE_FORMS = re.compile(r"(RAW|CAL|UNCAL)([\t;,])((RAW|CAL|UNCAL)\2*)+")
_TIME = re.compile(r"time[ _]?stamp", re.IGNORECASE)


def read_shimmer(head: Head, hints: Hints) -> Channels | None:
    if (header := _header(head.lines[:8])) is None:
        return None
    start, names, units = header
    layout = device_layout(head.below(start), hints.decimal)
    width = len(layout.kinds)
    units += [""] * len(names)
    timers = [i for i, name in enumerate(names[:width]) if _TIME.search(name)]
    channels = {
        i: Channel(name, _unit(units[i]), alias=_without_device(name))
        for i, name in enumerate(names[:width])
        if name and i not in timers and layout.kinds[i] == "number"
    }
    # Where a file has a signal both raw and calibrated, the two are not two leads.
    calibrated = {i: c for i, c in channels.items() if not c.name.endswith(("_RAW", "_UNCAL"))}
    channels = calibrated or channels

    def time_unit(index: int) -> str | None:
        if layout.kinds[index] == "stamp":
            return "s"
        return "ms" if "_Unix_CAL" in names[index] else known_unit(units[index])

    timers = [i for i in timers if time_unit(i) in SECONDS]
    if not timers:
        return table_channels(layout, channels, None)
    # The system's stamps are the computer's, and the others the device's own.
    timer = min(timers, key=lambda i: "system" in names[i].lower())
    clock = Clock(head.path, f"column {timer + 1}", time_unit(timer), hints.fs_hz)
    return clock.applied_to(table_channels(layout, channels, None, {timer: clock}), of_samples=True)


def _header(lines: list[str]) -> tuple[int, list[str], list[str]] | None:
    """The number of lines above the rows, the columns' names, and their units."""
    for i, line in enumerate(lines[:-1]):
        if found := _CONSENSYS_TIME.search(line):
            names = split(line, found[2])
            # People often delete the row of units.
            below = split(lines[i + 1], found[2])
            if kind(below[0]) in ("number", "stamp"):
                return i + 1, names, []
            return i + 2, names, below
        if i and (found := _CAPTURE_FORMS.fullmatch(line.strip())):
            signals, forms, units = (split(row, found[2]) for row in lines[i - 1 : i + 2])
            names = [f"{name}_{form}" for name, form in zip(signals, forms, strict=False) if name]
            return i + 2, names, units
    return None


def _unit(text: str) -> str | None:
    # A star marks the default calibration.
    unit = text.strip("* ")
    return None if re.fullmatch(r"(no[ _]units?)?", unit, re.IGNORECASE) else unit


def _without_device(name: str) -> str:
    """An ECG's name without the device's, which its owner chose and which could be RESP."""
    found = re.search(r"ECG_[LRV][ALx]-.*", name)
    return found[0] if found else ""
