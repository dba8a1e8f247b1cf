"""LabChart's export for MATLAB: every channel of every block, end to end in the vector `data`."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats.blocks import Block, joined
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.matlab.variables import Variable

NEEDED = {"data", "datastart", "dataend", "samplerate", "titles"}


def read_labchart_mat(path: Path, variables: dict[str, Variable]) -> Channels:
    try:
        return _read(path, variables)
    except InputError:
        raise
    except (ValueError, IndexError, TypeError, OverflowError):
        raise InputError(
            f"{path}: its variables do not fit together as LabChart writes them. Export it again."
        ) from None


def _read(path: Path, variables: dict[str, Variable]) -> Channels:
    # These tables have a row for each channel and a column for each block. An empty one has -1.
    starts = variables["datastart"].load().astype(np.int64) - 1
    stops = variables["dataend"].load().astype(np.int64)
    data = variables["data"].matrix()

    def table(name: str, default: float) -> Floats:
        values = variables[name].load() if name in variables else default
        return np.broadcast_to(values, starts.shape).astype(np.float64)

    is_on = starts >= 0
    used = np.flatnonzero(is_on.any(axis=1))
    rates_hz = np.where(is_on, table("samplerate", 0), np.nan)[used]
    rate_hz = np.nanmax(rates_hz, axis=1)
    per_frame = np.round(rate_hz / rate_hz.min()).astype(int)
    if stops.max() > data.n_samples or not rate_hz.min() > 0:
        raise ValueError
    if (np.abs(rates_hz / (per_frame * rate_hz.min())[:, None] - 1) > 1e-6).any():
        raise InputError(
            f"{path}: its rates differ between blocks, or are no multiples of each other. Export "
            "the ECG alone, a block to a file."
        )
    lengths = np.where(is_on, stops - starts, 0)[used]
    edges = np.cumsum([0, *np.ceil(lengths / per_frame[:, None]).max(axis=0).astype(int)])
    # Only an export in 16 bits has these.
    scales, offsets = table("scaleunits", 1), table("scaleoffset", 0)

    def read_one(index: int, first: int, last: int) -> Floats:
        row, count = used[index], per_frame[index]
        values = np.full((last - first) * count, np.nan)
        for block, edge in enumerate(edges[:-1]):
            # The wanted samples, counted from the start of this block.
            low = max(0, (first - edge) * count)
            high = min(lengths[index, block], (last - edge) * count)
            if low < high:
                stored = data.piece(starts[row, block] + low, starts[row, block] + high)[0]
                place = low + (edge - first) * count
                calibrated = (stored + offsets[row, block]) * scales[row, block]
                values[place : place + high - low] = calibrated
        return values

    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        return [read_one(index, first, last) for index in indices]

    texts = variables["unittext"].load().ravel() if "unittext" in variables else np.empty(0)
    units = [
        [str(texts[int(number) - 1]).strip() if number > 0 else None for number in row]
        for row in table("unittextmap", -1)[used]
    ]
    titles = variables["titles"].load().ravel()
    channels = [
        Channel(str(titles[row]), next(filter(None, units[i]), None), int(per_frame[i]))
        for i, row in enumerate(used)
    ]
    days = table("blocktimes", math.nan)[0]
    blocks = [
        Block(int(edge), 86400 * days[block], [row[block] for row in units])
        for block, edge in enumerate(edges[:-1])
        if edges[block + 1] > edge
    ]
    frame_hz = float(rate_hz.min())
    content = Channels(path, "mat", frame_hz, int(edges[-1]), channels, read, reader="labchart")
    return joined(content, blocks)
