"""A sheet or block of excitable tissue with no flux through its edges."""

import math
from collections.abc import Sequence
from functools import reduce

import numpy as np
from scipy.ndimage import zoom

from cardiodyn.errors import InputError
from cardiodyn.tissue.kernels import Field, bueno_orovio, fenton_karma
from cardiodyn.tissue.parameters import BuenoOrovio, FentonKarma, Model
from cardiodyn.tissue.stability import check_step, whole_steps

_SHARPENINGS = 4


class Medium:
    """Tissue at rest, of (y, x) or (z, y, x) cells. ``diffusion`` is in dx's unit² per ms."""

    def __init__(
        self, model: Model, shape: Sequence[int], dx: float, dt_ms: float, diffusion: float
    ) -> None:
        check_step(model, shape, dx, dt_ms, diffusion)
        # All floats, so that one compiled kernel serves every set of constants.
        self.model: Model = type(model)(*map(float, model))
        self.shape = tuple(shape)
        self.dt_ms = float(dt_ms)
        self._mix = diffusion * dt_ms / dx**2
        planes = shape[0] if len(shape) == 3 else 1
        rows, columns = shape[-2:]
        variables = 4 if isinstance(model, BuenoOrovio) else 3
        self._state = np.zeros((variables, planes, rows + 2, columns + 2), dtype=np.float32)
        # At rest the gates v and w are open.
        self._state[1:3] = 1
        self._spare = np.zeros_like(self._state[0])

    @property
    def fields(self) -> Field:
        """u, v, w and, if the model has it, s. Writing to this view changes the tissue."""
        inner = self._state[..., 1:-1, 1:-1]
        return inner if len(self.shape) == 3 else inner[:, 0]

    def advance(self, duration_ms: float) -> None:
        steps = whole_steps(duration_ms, self.dt_ms)
        variables, planes, _, width = self._state.shape
        kernel = fenton_karma if isinstance(self.model, FentonKarma) else bueno_orovio
        state = self._state.reshape(variables, planes, -1)
        spare = self._spare.reshape(planes, -1)
        kernel(state, spare, width, self.model, self.dt_ms, self._mix, steps)
        # The kernels write u to the two buffers in turn.
        if steps % 2 == 1:
            state[0] = spare

    def shock(self, rng: np.random.Generator) -> None:
        """Excite a random box. Where it meets the tail of a wave, spirals are born."""
        box = []
        for cells in self.shape:
            size = int(rng.integers(math.ceil(cells / 4), math.ceil(cells * 2 / 3) + 1))
            start = int(rng.integers(cells - size + 1))
            box.append(slice(start, start + size))
        self.fields[0][tuple(box)] = 1


def binned(field: Field, cells: int) -> Field:
    """What a camera sees: the mean of each square of cells in the last two axes."""
    if field.shape[-1] % cells or field.shape[-2] % cells:
        raise InputError(f"Pixels of {cells} cells do not tile {field.shape[-2:]}. Give a divisor.")
    # Added one by one, as NumPy's own order of summation may change with its version.
    rows = reduce(np.add, (field[..., i::cells, :] for i in range(cells)))
    return reduce(np.add, (rows[..., i::cells] for i in range(cells))) / np.float32(cells**2)


def unbinned(picture: Field, cells: int) -> Field:
    """A smooth field whose squares of cells have nearly the means in ``picture``, (y, x).

    It stays within the picture's range, so that a gate is never less than shut.
    """
    field = np.zeros(np.multiply(picture.shape, cells), dtype=np.float32)
    # A spline through the means is too blunt, so what its own means lack is added to it.
    for _ in range(_SHARPENINGS):
        field += zoom(picture - binned(field, cells), cells, mode="reflect", grid_mode=True)
        field = field.clip(picture.min(), picture.max())
    return field
