"""Moments in blocks of eight pairs of delays, the unit in which a search is shared out."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.derivative import AVERAGED, Stencil
from cardiodyn.dde.kernels.correlations import Correlator
from cardiodyn.dde.kernels.lanes import WIDTH
from cardiodyn.dde.moments import JOINT, SINGLE, window_moments


def delay_blocks(max_delay: int) -> Integers:
    """Pairs of delays, the smaller first, as (blocks, 8, 2).

    The unequal pairs come first, then in blocks of their own the equal ones that serve the models
    with one delay. A short block repeats its last pair.
    """
    delays = range(1, max_delay + 1)
    blocks: list[tuple[int, int]] = []
    for pairs in (list(combinations(delays, 2)), [(delay, delay) for delay in delays]):
        blocks += pairs
        while len(blocks) % WIDTH:
            blocks.append(pairs[-1])
    return np.array(blocks).reshape(-1, WIDTH, 2)


@dataclass(frozen=True)
class BlockMoments:
    """Moments as (blocks, JOINT, windows, leads, 8) and (SINGLE, windows, leads, delays)."""

    joint: Floats
    single: Floats


class MomentBuffer:
    """Collects the moments of up to ``capacity`` windows, in memory that it uses again."""

    def __init__(
        self, capacity: int, n_leads: int, max_delay: int, stencil: Stencil = AVERAGED
    ) -> None:
        self.capacity = capacity
        self.n_leads = n_leads
        self.n_windows = 0
        self._blocks = delay_blocks(max_delay)
        self._stencil = stencil
        self._correlator = Correlator(max_delay)
        self._joint = np.empty((capacity, n_leads, len(self._blocks), len(JOINT), WIDTH))
        self._single = np.empty((capacity, n_leads, len(SINGLE), max_delay))

    def add(self, signals: Floats) -> bool:
        """Add a window, (leads, samples), unless it has too few complete rows in any lead."""
        for lead in range(self.n_leads):
            moments = window_moments(signals[lead], self._correlator, self._blocks, self._stencil)
            if moments is None:
                return False
            self._joint[self.n_windows, lead] = moments.joint
            self._single[self.n_windows, lead] = moments.single
        self.n_windows += 1
        return True

    def take(self) -> BlockMoments:
        """Empty the buffer. The arrays are views of it, which the next ``add`` overwrites."""
        joint, single = self._joint[: self.n_windows], self._single[: self.n_windows]
        self.n_windows = 0
        return BlockMoments(joint.transpose(2, 3, 0, 1, 4), single.transpose(2, 0, 1, 3))


def block_moments(windows: Iterable[Floats], n_leads: int, max_delay: int) -> BlockMoments:
    """The moments of windows, each (leads, samples), without those that have too few rows."""
    windows = list(windows)
    buffer = MomentBuffer(len(windows), n_leads, max_delay)
    for signals in windows:
        buffer.add(signals)
    return buffer.take()
