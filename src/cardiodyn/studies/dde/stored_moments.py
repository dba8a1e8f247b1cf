"""The moments of a record as stored arrays, one for each block of delays, and back."""

import logging
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats
from cardiodyn.dde.blocks import block_moments
from cardiodyn.dde.moments import JOINT
from cardiodyn.records.windows import Tiling

log = logging.getLogger(__name__)

# Gives the named arrays of one record.
Reader = Callable[[list[str]], dict[str, Floats]]

_BATCH_BYTES = 200e6


def record_moments(tiling: Tiling, max_delay: int) -> dict[str, NDArray[np.generic]]:
    """The moments of the usable training windows."""
    usable = (window.signals for window in tiling.read(training_only=True) if not window.flag)
    moments = block_moments(usable, tiling.n_leads, max_delay)
    n_windows = moments.single.shape[1]
    log.info("%d of %d training windows are usable", n_windows, tiling.trains.sum())
    return {
        "size": np.array([n_windows, tiling.n_leads]),
        "single": moments.single,
        **{f"block_{index}": block for index, block in enumerate(moments.joint)},
    }


def read_single(records: Sequence[Reader]) -> tuple[Floats, list[int]]:
    """All records' one-delay moments in a row, and each record's number of windows."""
    parts = [read(["single"])["single"] for read in records]
    return np.concatenate(parts, axis=1), [part.shape[1] for part in parts]


def read_blocks(
    records: Sequence[Reader], blocks: Sequence[int], n_windows: int, n_leads: int
) -> Iterator[tuple[int, Floats]]:
    """Each block's joint moments for all records, read a bounded number of bytes at a time."""
    batch = max(1, int(_BATCH_BYTES / (len(JOINT) * n_windows * n_leads * 64)))
    for first in range(0, len(blocks), batch):
        indices = blocks[first : first + batch]
        stored = [read([f"block_{index}" for index in indices]) for read in records]
        for index in indices:
            yield index, np.concatenate([part.pop(f"block_{index}") for part in stored], axis=1)
