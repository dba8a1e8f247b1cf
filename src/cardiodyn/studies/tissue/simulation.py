"""Start fibrillation, film it, count its cores, and follow a twin that is nudged near the end."""

from collections import defaultdict, deque
from copy import deepcopy
from typing import Any

import numpy as np

from cardiodyn.array_types import Arrays
from cardiodyn.seeds import generator
from cardiodyn.studies.tissue.runs import SHOCK_EVERY_MS, model_of
from cardiodyn.studies.tissue.settings import CoreSettings, RunSettings
from cardiodyn.tissue.electrodes import FACES
from cardiodyn.tissue.kernels import Field
from cardiodyn.tissue.medium import Medium, binned
from cardiodyn.tissue.singularities import count_filaments, count_singularities, filaments
from cardiodyn.tissue.stability import whole_steps

# The twin's u is larger by this share, which is well above the rounding of single precision.
_NUDGE = 1e-4
# No cell fires again once all are below this.
_QUIET = 0.1


def simulate(name: str, run: RunSettings, cores: CoreSettings, seed: int) -> Arrays:
    """Films by field or face, and ``cores`` and ``separation`` at the frames ``counted``.

    Fibrillation that ends by itself is started again, and counted in ``restarts``. A block also
    gives the ``filaments`` of its last count, in pixels.
    """
    tissue = Medium(model_of(name, run), run["shape"], run["dx"], run["dt_ms"], run["diffusion"])
    rng = generator(seed, "tissue", name)
    frame_ms = run["frame_ms"]
    # The tissue settles in the frames before 0, which are not filmed.
    first = -whole_steps(1000 * run["settle_s"], frame_ms)
    frames = whole_steps(1000 * run["duration_s"], frame_ms)
    nudged = frames - whole_steps(1000 * run["twin_s"], frame_ms)
    every = whole_steps(cores["every_ms"], frame_ms)
    delay = whole_steps(cores["delay_ms"], frame_ms)
    films = {
        key: np.empty((frames, *picture.shape), dtype=np.float32)
        for key, picture in _pictures(name, tissue, run["pixel_cells"]).items()
    }
    earlier: deque[Field] = deque()
    series: dict[str, list[float]] = defaultdict(list)
    twin = None
    shocks_left = run["shocks"]
    restarts = 0
    u = tissue.fields[0]
    for frame in range(first, frames):
        if frame % whole_steps(SHOCK_EVERY_MS, frame_ms) == 0:
            if shocks_left == 0 and u.max() < _QUIET:
                shocks_left = run["shocks"]
                if frame >= 0:
                    restarts += 1
            if shocks_left > 0:
                tissue.shock(rng)
                shocks_left -= 1
        if frame == nudged:
            twin = deepcopy(tissue)
            twin.fields[0] *= 1 + _NUDGE
        tissue.advance(frame_ms)
        if twin is not None:
            twin.advance(frame_ms)
        if frame < 0:
            continue
        for key, picture in _pictures(name, tissue, run["pixel_cells"]).items():
            films[key][frame] = picture
        if frame % every == 0:
            earlier.append(u - cores["threshold"])
        if frame >= delay and (frame - delay) % every == 0:
            count = count_filaments if u.ndim == 3 else count_singularities
            phase = u - cores["threshold"], earlier.popleft()
            series["counted"].append(frame)
            series["cores"].append(int(count(*phase)))
            series["separation"].append(np.nan if twin is None else _distance(u, twin.fields[0]))
    others: dict[str, Any] = {"restarts": restarts, "frame_ms": frame_ms}
    if u.ndim == 3:
        places, numbers = filaments(*phase)
        others |= {"filaments": places / run["pixel_cells"], "filament_numbers": numbers}
    return films | {key: np.array(value) for key, value in {**series, **others}.items()}


def _pictures(name: str, tissue: Medium, pixel_cells: int) -> dict[str, Field]:
    """The six faces of the block, u of the sheet, and all four fields of the learners' run."""
    if name == "block":
        u = tissue.fields[0]
        views = {face: np.moveaxis(u, axis, 0)[end] for face, (axis, end) in FACES.items()}
    elif name == "sheet":
        views = {"u": tissue.fields[0]}
    else:
        views = dict(zip("uvws", tissue.fields, strict=True))
    return {key: binned(view, pixel_cells) for key, view in views.items()}


def _distance(a: Field, b: Field) -> float:
    return float(np.sqrt(np.mean(np.square(a - b), dtype=np.float64)))
