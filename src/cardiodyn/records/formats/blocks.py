"""A recording that was stopped and started again, as one with gaps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import Channels
from cardiodyn.records.formats.names import MILLIVOLTS, known_unit

_UNKNOWN_PAUSE_S = 1.0


@dataclass(frozen=True)
class Block:
    """``start_s`` is by any clock, or NaN. ``units`` has each channel's unit in this block."""

    first_frame: int
    start_s: float
    units: Sequence[str | None]


def joined(content: Channels, blocks: Sequence[Block]) -> Channels:
    """The stored blocks with gaps between them, and all in the units of the first."""
    if len(blocks) < 2:
        return content
    firsts = np.array([block.first_frame for block in blocks])
    frame_hz = content.frame_hz or 1.0
    pauses = np.diff([block.start_s for block in blocks]) * frame_hz - np.diff(firsts)
    notes = content.notes
    if (unknown := ~(pauses > -1)).any():
        pauses[unknown] = _UNKNOWN_PAUSE_S * frame_hz
        notes += (
            f"The file does not tell how long it paused between blocks: {_UNKNOWN_PAUSE_S:g} s is "
            "assumed, so later times are not the clock's.",
        )
    gaps = np.column_stack([firsts[1:], np.round(pauses)])

    scales = np.array([_scales(content, block) for block in blocks])
    stored = content.read

    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        block_of_frame = np.searchsorted(firsts, np.arange(first, last), side="right") - 1
        return [
            values * np.repeat(scales[block_of_frame, i], content.channels[i].per_frame)
            for i, values in zip(indices, stored(indices, first, last), strict=True)
        ]

    return replace(content, read=read, gaps=gaps[gaps[:, 1] > 0], notes=notes)


def _scales(content: Channels, block: Block) -> list[float]:
    scales = []
    for number, (channel, unit) in enumerate(zip(content.channels, block.units, strict=True), 1):
        first, here = known_unit(channel.unit or ""), known_unit(unit or "")
        if first in MILLIVOLTS and here in MILLIVOLTS:
            scales.append(MILLIVOLTS[here] / MILLIVOLTS[first])
        # A channel that is off in a block has no unit there.
        elif unit in (channel.unit, None):
            scales.append(1.0)
        else:
            raise InputError(
                f"{content.path}: channel {number} changes its unit from one block to another. "
                "Export each block as a file of its own."
            )
    return scales
