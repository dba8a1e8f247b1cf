"""The moments of a batch of records as stored arrays, and back in the order of a search.

A batch is stored in parts of a bounded size. Part p has the arrays ``single_p`` and, for each
block b of delays, ``block_b_p``. ``keys`` and ``counts`` say how many windows each record gave, in
the order in which the parts hold them, and ``starts_s`` where each of those begins.
"""

import itertools
import logging
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Arrays, Floats, Integers
from cardiodyn.dde.blocks import MomentBuffer, delay_blocks
from cardiodyn.dde.derivative import AVERAGED, Stencil
from cardiodyn.dde.kernels.lanes import WIDTH
from cardiodyn.dde.moments import JOINT
from cardiodyn.records.windows import Tiling
from cardiodyn.storage.arrays import read_arrays, write_array_stream

log = logging.getLogger(__name__)

# Gives the named arrays of one batch.
Reader = Callable[[list[str]], Arrays]
NamedArrays = Iterator[tuple[str, NDArray[Any]]]

_PART_BYTES = 100e6
_READ_BYTES = 200e6
# The moments of one lead of one window at one block of delays.
_BLOCK_BYTES = len(JOINT) * WIDTH * 8


def batch_moments(
    tilings: Iterable[tuple[str, Tiling]], max_delay: int, stencil: Stencil = AVERAGED
) -> NamedArrays:
    """The moments of the usable training windows, one array after another."""
    lead_bytes = len(delay_blocks(max_delay)) * _BLOCK_BYTES
    keys, counts, starts_s = [], [], []
    part_numbers = itertools.count()
    buffer = MomentBuffer(0, 0, max_delay)
    for key, tiling in tilings:
        # Records that differ in their leads are refused elsewhere, with a message.
        if tiling.n_leads != buffer.n_leads:
            yield from _part(buffer, part_numbers)
            capacity = math.ceil(_PART_BYTES / (tiling.n_leads * lead_bytes))
            buffer = MomentBuffer(capacity, tiling.n_leads, max_delay, stencil)
        count = 0
        for window in tiling.read(training_only=True):
            if not window.flag and buffer.add(window.signals):
                count += 1
                starts_s.append(window.start_s)
            if buffer.n_windows == buffer.capacity:
                yield from _part(buffer, part_numbers)
        log.info("%s: %d of %d training windows are usable", key, count, tiling.trains.sum())
        keys.append(key)
        counts.append(count)
    yield from _part(buffer, part_numbers)
    yield "keys", np.array(keys, dtype=np.str_)
    yield "counts", np.array(counts, dtype=np.int64)
    yield "starts_s", np.array(starts_s, dtype=np.float64)
    yield "n_parts", np.array(next(part_numbers))


@contextmanager
def temporary_moments(
    tilings: Iterable[tuple[str, Tiling]], max_delay: int, stencil: Stencil = AVERAGED
) -> Iterator[Reader]:
    """Those as one batch in the temporary folder, for a job that searches by itself."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "moments.npz")
        write_array_stream(path, batch_moments(tilings, max_delay, stencil))
        yield partial(read_arrays, path)


def _part(buffer: MomentBuffer, numbers: Iterator[int]) -> NamedArrays:
    """Empty the buffer into the arrays of the next part, if it holds any window."""
    if buffer.n_windows:
        number = next(numbers)
        moments = buffer.take()
        yield f"single_{number}", moments.single.copy()
        for block, joint in enumerate(moments.joint):
            yield f"block_{block}_{number}", joint.copy()


@dataclass(frozen=True)
class _Part:
    """Which of a stored part's windows are used, and at which places in the search's order."""

    number: int
    used: Integers
    places: Integers


class StoredMoments:
    """All batches' windows in order of case, record and time, however they were batched.

    ``case_of(keys, starts_s)`` gives each window's case, such as its person, or -1 to leave it out.
    ``counts`` is then each case's number of windows, and ``single`` their one-delay moments.
    """

    def __init__(
        self, batches: Sequence[Reader], case_of: Callable[..., Integers], n_cases: int
    ) -> None:
        self._batches = batches
        indexes = [read(["keys", "counts", "starts_s", "n_parts"]) for read in batches]
        keys = np.concatenate([np.repeat(index["keys"], index["counts"]) for index in indexes])
        starts_s = np.concatenate([index["starts_s"] for index in indexes])
        case = case_of(keys, starts_s)
        order = np.lexsort((starts_s, keys, case))
        order = order[case[order] >= 0]
        place = np.full(len(keys), -1)
        place[order] = np.arange(len(order))
        self.counts = np.bincount(case[order], minlength=n_cases)

        self._parts: list[list[_Part]] = []
        singles, first = [], 0
        for read, index in zip(batches, indexes, strict=True):
            self._parts.append([])
            stored = read([f"single_{number}" for number in range(index["n_parts"])])
            for number, single in enumerate(stored.values()):
                own = place[first : first + single.shape[1]]
                first += single.shape[1]
                used = np.flatnonzero(own >= 0)
                self._parts[-1].append(_Part(number, used, own[used]))
                singles.append(single)
        parts = [part for own in self._parts for part in own]
        self.single = _ordered(parts, singles, len(order)) if parts else np.empty((0, 0, 0, 0))

    def blocks(self, blocks: Sequence[int]) -> Iterator[tuple[int, Floats]]:
        """Each block's joint moments, read a bounded number of bytes at a time."""
        _, n_windows, n_leads, _ = self.single.shape
        at_once = max(1, int(_READ_BYTES / (n_windows * n_leads * _BLOCK_BYTES)))
        parts = [part for own in self._parts for part in own]
        for first in range(0, len(blocks), at_once):
            some = blocks[first : first + at_once]
            stored = [
                read([f"block_{block}_{part.number}" for block in some for part in own])
                for read, own in zip(self._batches, self._parts, strict=True)
            ]
            for block in some:
                pieces = [
                    arrays.pop(f"block_{block}_{part.number}")
                    for arrays, own in zip(stored, self._parts, strict=True)
                    for part in own
                ]
                yield block, _ordered(parts, pieces, n_windows)


def _ordered(parts: list[_Part], pieces: list[Floats], n_windows: int) -> Floats:
    """One array from the parts' arrays, whose second axis is that of the windows."""
    n_moments, _, *rest = pieces[0].shape
    whole = np.empty((n_moments, n_windows, *rest))
    for part, piece in zip(parts, pieces, strict=True):
        all_used = len(part.used) == piece.shape[1]
        whole[:, part.places] = piece if all_used else piece[:, part.used]
    return whole
