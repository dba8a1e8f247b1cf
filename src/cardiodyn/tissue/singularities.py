"""Phase singularities of a sheet, and the filaments that they form in a block.

The phase of a cell is the angle of the point (x, y), such as u now and u a little earlier, each
less a threshold. A singularity is a square of four cells round which that angle makes a turn.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from cardiodyn.array_types import Integers

Plane = NDArray[np.floating[Any]]


def charges(x: Plane, y: Plane) -> NDArray[np.int8]:
    """The turns, -1, 0 or 1, of the phase round each square of the last two axes."""
    return _curl(_crossings(x, y, -1), _crossings(x, y, -2), -1, -2)


def count_singularities(x: Plane, y: Plane) -> Integers:
    """NPS of a picture, or of each picture of a film."""
    return np.count_nonzero(charges(x, y), axis=(-2, -1))


def count_filaments(x: Plane, y: Plane) -> int:
    """NFIL."""
    return len(np.unique(filaments(x, y)[1]))


def filaments(x: Plane, y: Plane) -> tuple[Integers, Integers]:
    """The places of the cubes that a filament passes, as (3, cubes), and the number of each's.

    A filament is a group of cubes that are joined through faces with a singularity.
    """
    crossings = [_crossings(x, y, axis) for axis in range(3)]
    ends = []
    for normal, (a, b) in enumerate(((1, 2), (0, 2), (0, 1))):
        turns = _curl(crossings[a], crossings[b], a, b)
        beyond = np.array(np.unravel_index(np.flatnonzero(turns != 0), turns.shape))
        before = beyond.copy()
        # A face on the surface has a cube on one side only.
        before[normal] = np.maximum(beyond[normal] - 1, 0)
        beyond[normal] = np.minimum(beyond[normal], x.shape[normal] - 2)
        ends.append([np.ravel_multi_index(tuple(cube), x.shape) for cube in (before, beyond)])
    cubes, links = np.unique(np.concatenate(ends, axis=1), return_inverse=True)
    places = np.array(np.unravel_index(cubes, x.shape))
    if not len(cubes):
        return places, cubes
    graph = coo_array((np.ones(links.shape[1]), tuple(links)), shape=(len(cubes), len(cubes)))
    return places, connected_components(graph, directed=False)[1]


def _crossings(x: Plane, y: Plane, axis: int) -> NDArray[np.int8]:
    """1 where a step along ``axis`` takes the phase up through 0 by the short way, -1 for down.

    Counting these needs no arctangent, and only the steps at which y changes sign.
    """
    signs: NDArray[Any] = np.diff((y > 0).view(np.int8), axis=axis)
    start = np.unravel_index(np.flatnonzero(signs != 0), signs.shape)
    moved = list(start)
    moved[axis] = start[axis] + 1
    end = tuple(moved)
    area = x[start].astype(np.float64) * y[end] - x[end].astype(np.float64) * y[start]
    # The area's sign is the sense of the turn. If that is not the step's, the phase passed pi.
    signs[start] = np.where(signs[start] * area > 0, signs[start], 0)
    return signs


def _curl(along_a: NDArray[np.int8], along_b: NDArray[np.int8], a: int, b: int) -> NDArray[np.int8]:
    return np.diff(along_b, axis=a) - np.diff(along_a, axis=b)
