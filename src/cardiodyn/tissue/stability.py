"""Which grids and time steps explicit Euler can take."""

import math
from collections.abc import Sequence

from cardiodyn.errors import InputError
from cardiodyn.tissue.parameters import BuenoOrovio, Model


def longest_step_ms(model: Model, dimensions: int, dx: float, diffusion: float) -> float:
    """Euler is stable while dt times the fastest decay is under 2.

    That decay is of a chequerboard, 4 D / dx² for each axis or 16/3 D / dx² in all under the
    nine-point Laplacian, plus the cell's own.
    """
    chequerboard = 16 / 3 if isinstance(model, BuenoOrovio) else 4 * dimensions
    return 2 / (chequerboard * diffusion / dx**2 + model.fastest_rate)


def check_step(
    model: Model, shape: Sequence[int], dx: float, dt_ms: float, diffusion: float
) -> None:
    dimensions = (2,) if isinstance(model, BuenoOrovio) else (2, 3)
    if len(shape) not in dimensions or min(shape) < 1:
        raise InputError(
            f"The shape is {list(shape)}. Give two numbers of cells, or for Fenton-Karma three."
        )
    if not (0 < dx < math.inf and dt_ms > 0 and diffusion >= 0):
        raise InputError("dx and dt_ms must be above 0, and diffusion not below it.")
    limit = longest_step_ms(model, len(shape), dx, diffusion)
    if dt_ms > limit:
        raise InputError(
            f"A time step of {dt_ms:g} ms is unstable with dx {dx:g} and diffusion {diffusion:g} "
            f"in {len(shape)} dimensions. Keep dt_ms under {limit:.4g}."
        )


def whole_steps(duration_ms: float, step_ms: float) -> int:
    steps = round(duration_ms / step_ms)
    if steps < 0 or not math.isclose(steps * step_ms, duration_ms):
        raise InputError(
            f"{duration_ms:g} ms is not a whole number of steps of {step_ms:g} ms. Change either."
        )
    return steps
