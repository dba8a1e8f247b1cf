"""The pseudo-ECG of a block, in an unbounded uniform conductor.

An electrode reads -∫ ∇u · ∇(1/r) dV. Outside the block 1/r is harmonic, so that this equals the
integral of u over the block's surface, weighted by solid angle: the six faces are all it needs.
"""

from collections.abc import Sequence

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.tissue.kernels import Field

# The axis, of (z, y, x), that each face lies across, and its end. The first four go round the ring.
FACES = {
    "east": (2, -1),
    "north": (1, -1),
    "west": (2, 0),
    "south": (1, 0),
    "top": (0, -1),
    "bottom": (0, 0),
}


def ring(count: int, radius: float) -> Floats:
    """(z, y, x) of equally spaced electrodes round the z axis, from the middle of the block."""
    angles = 2 * np.pi * np.arange(count) / count
    return radius * np.column_stack([np.zeros(count), np.sin(angles), np.cos(angles)])


def pseudo_ecg(faces: dict[str, Field], size: Sequence[float], electrodes: Floats) -> Floats:
    """(electrodes, frames) from a film of each face. A wave that approaches reads positive."""
    half = np.array(size) / 2
    if (np.abs(electrodes) <= half).all(axis=1).any():
        raise InputError("An electrode lies inside the block. Make the ring wider.")
    signals = np.zeros((len(electrodes), len(faces["top"])))
    for name, (axis, end) in FACES.items():
        film = faces[name]
        a, b = (other for other in range(3) if other != axis)
        rows, columns = (
            np.linspace(-half[along], half[along], pixels + 1) - electrodes[:, [along]]
            for along, pixels in zip((a, b), film.shape[1:], strict=True)
        )
        outward = -1 if end == 0 else 1
        depth = half[axis] - outward * electrodes[:, axis, None, None]
        rows, columns = rows[:, :, None], columns[:, None, :]
        # The exact solid angle of each pixel, from those of the rectangles up to its corners.
        distance = np.sqrt(rows**2 + columns**2 + depth**2)
        corners = np.sign(depth) * np.arctan2(rows * columns, np.abs(depth) * distance)
        angles = np.diff(np.diff(corners, axis=1), axis=2)
        signals += angles.reshape(len(electrodes), -1) @ film.reshape(len(film), -1).T
    return signals
