"""Text from the OpenBCI GUI.

The time stamps say when rows reached the computer, so the rate comes from the header. The sample
index shows lost packets, and the stamps show only pauses, which the index would hide.
"""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cardiodyn.array_types import Floats
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.clock import COUNTER, Clock
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.text.cells import split
from cardiodyn.records.formats.text.columns import column_sample
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.formats.text.header import stated_rate
from cardiodyn.records.formats.text.layout import Layout
from cardiodyn.records.formats.text.table import device_layout, table_channels

# The boards have 4, 8 or 16 channels, and an accelerometer with 3 axes.
_BOARD_SIZES = (16, 8, 4)
_N_AXES = 3
_SHORTEST_PAUSE_S = 1.0
_PACKETS_IN_A_ROUND = 100


class _PacketCounter(Clock):
    """The Ganglion numbers packets of two samples: 0, then 1 to 100 or 101 to 200, and again."""

    _last_packet: float | None = None
    _count = 0.0

    def add(self, stamps: NDArray[Any]) -> None:
        packets = pd.Series(stamps).ffill().fillna(0).to_numpy()
        before = packets[0] if self._last_packet is None else self._last_packet
        n_lost = np.maximum(np.diff(packets, prepend=before) % _PACKETS_IN_A_ROUND - 1, 0)
        counts = self._count + np.cumsum(1 + 2 * n_lost)
        self._last_packet, self._count = packets[-1], counts[-1]
        super().add(counts)


def read_openbci(head: Head, hints: Hints) -> Channels | None:
    if not any(line.lstrip('" ').startswith("%OpenBCI") for line in head.lines[:3]):
        return None
    start = next((i for i, line in enumerate(head.lines) if re.match(r'[ "]*\d', line)), 0)
    above = head.lines[:start]
    rows = head.below(start)
    # In some languages the GUI writes decimal commas, and only the blank marks a separator.
    clean = _with_semicolons if re.match(r"\d+, -?\d+,\d+, ", rows.lines[0]) else None
    layout = device_layout(rows.cleaned(clean) if clean else rows, hints.decimal)
    fs_hz = stated_rate(above)

    stamps = [i for i in range(1, len(layout.kinds)) if _holds_stamps(layout, i)]
    headings = next((split(line, layout.separator) for line in above if "EXG Chan" in line), [])
    if headings:
        channels = _named_channels(headings)
    else:
        channels = _numbered_channels(min(stamps, default=len(layout.kinds)) - 1, above)

    known_hz = hints.fs_hz or fs_hz
    repeats = np.diff(column_sample(layout, 0)) == 0
    is_ganglion = len(repeats) > 0 and 0.4 < repeats.mean() < 0.6
    counter = (_PacketCounter if is_ganglion else Clock)(head.path, "column 1", COUNTER, known_hz)
    clocks = {0: counter}
    if stamps:
        clocks[stamps[0]] = Clock(head.path, f"column {stamps[0] + 1}", None, known_hz)
    content = counter.applied_to(table_channels(layout, channels, fs_hz, clocks, clean))
    if not (stamps and known_hz):
        return content
    pauses = clocks[stamps[0]].gaps()
    return replace(content, gaps=_with_pauses(content.gaps, pauses, known_hz))


def _with_semicolons(text: str) -> str:
    return text.replace(", ", ";")


def _holds_stamps(layout: Layout, index: int) -> bool:
    """Whether a column has times of day, or seconds or milliseconds since 1970."""
    if layout.kinds[index] == "stamp":
        return True
    sample = column_sample(layout, index)
    return bool(len(sample) and sample.min() > 1e9)


def _named_channels(headings: list[str]) -> dict[int, Channel]:
    units = {"EXG": "uV", "Accel": "g", "Analog": "level"}
    return {
        i: Channel(heading, units[first_word])
        for i, heading in enumerate(headings)
        if (first_word := heading.partition(" ")[0]) in units
    }


def _numbered_channels(n_values: int, above: list[str]) -> dict[int, Channel]:
    """Older versions name no columns: the board's channels come first, then the accelerometer."""
    if stated := re.search(r"Number of channels *= *(\d+)", "\n".join(above)):
        n_signals = min(int(stated[1]), n_values)
    else:
        n_signals = next((n for n in _BOARD_SIZES if 0 <= n_values - n <= _N_AXES), n_values)
    signals = [Channel(f"EXG Channel {i}", "uV") for i in range(n_signals)]
    axes = [Channel(f"Accel Channel {i}", "g") for i in range(min(_N_AXES, n_values - n_signals))]
    return dict(enumerate(signals + axes, 1))


def _with_pauses(lost: Floats, pauses: Floats, fs_hz: float) -> Floats:
    """The gaps of the index, and in place of any near them the long gaps of the stamps."""
    shortest = _SHORTEST_PAUSE_S * fs_hz
    pauses = pauses[pauses[:, 1] >= shortest]
    for row in pauses[:, 0]:
        lost = lost[np.abs(lost[:, 0] - row) > shortest]
    gaps = np.vstack([lost, pauses])
    return gaps[gaps[:, 0].argsort()]
