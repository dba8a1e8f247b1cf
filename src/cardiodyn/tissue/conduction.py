"""The speed of a plane wave, which shows how far a grid is from the continuous model."""

import numpy as np

from cardiodyn.tissue.medium import Medium
from cardiodyn.tissue.parameters import Model

# The front is located after this time, and again after as much more.
_LEG_MS = 50


def conduction_velocity(model: Model, dx: float, dt_ms: float, diffusion: float) -> float:
    """In dx's unit per ms, along a cable at rest. It is 0 if the grid is too coarse to conduct."""
    # A front moves about this far in a ms.
    scale = np.sqrt(diffusion * model.fastest_rate)
    cable = Medium(model, (1, int(3 * _LEG_MS * scale / dx) + 2), dx, dt_ms, diffusion)
    u = cable.fields[0, 0]
    u[: len(u) // 15 + 1] = 1
    steps = round(_LEG_MS / dt_ms)
    fronts = []
    for _ in range(2):
        cable.advance(steps * dt_ms)
        behind = np.flatnonzero(u[:-1] > 0.5)
        if not len(behind):
            return 0.0
        last = behind[-1]
        fronts.append(last + float((u[last] - 0.5) / (u[last] - u[last + 1])))
    return max(float(fronts[1] - fronts[0]), 0.0) * dx / (steps * dt_ms)
