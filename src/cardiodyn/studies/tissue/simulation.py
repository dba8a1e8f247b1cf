"""Start fibrillation, film it, count its cores, and follow a twin that is nudged near the end."""

from collections import defaultdict, deque
from copy import deepcopy
from typing import Any

import numpy as np

from cardiodyn.array_types import Arrays
from cardiodyn.seeds import generator
from cardiodyn.studies.tissue.runs import RUNS, SHOCK_EVERY_MS
from cardiodyn.tissue.electrodes import FACES
from cardiodyn.tissue.kernels import Field
from cardiodyn.tissue.medium import Medium, binned
from cardiodyn.tissue.parameters import MODELS
from cardiodyn.tissue.singularities import count_filaments, count_singularities
from cardiodyn.tissue.stability import whole_steps

# The twin's u is larger by this share, which is well above the rounding of single precision.
_NUDGE = 1e-4
# No cell fires again once all are below this.
_QUIET = 0.1


def simulate(name: str, run: dict[str, Any], cores: dict[str, Any], seed: int) -> Arrays:
    """Films by field or face, and ``cores`` and ``separation`` at the frames ``counted``.

    Fibrillation that ends by itself is started again, and counted in ``restarts``.
    """
    tissue = Medium(MODELS[RUNS[name]], run["shape"], run["dx"], run["dt_ms"], run["diffusion"])
    rng, frame_ms = generator(seed, "tissue", name), run["frame_ms"]
    first = -whole_steps(1000 * run["settle_s"], frame_ms)
    frames = whole_steps(1000 * run["duration_s"], frame_ms)
    nudged = frames - whole_steps(1000 * run["twin_s"], frame_ms)
    every, delay = (whole_steps(cores[key], frame_ms) for key in ("every_ms", "delay_ms"))
    films = {
        key: np.empty((frames, *picture.shape), dtype=np.float32)
        for key, picture in _pictures(name, tissue, run["pixel_cells"]).items()
    }
    earlier: deque[Field] = deque()
    series: dict[str, list[float]] = defaultdict(list)
    twin, shocks, restarts, u = None, run["shocks"], 0, tissue.fields[0]
    for frame in range(first, frames):
        if frame % whole_steps(SHOCK_EVERY_MS, frame_ms) == 0:
            if not shocks and u.max() < _QUIET:
                shocks, restarts = run["shocks"], restarts + (frame >= 0)
            if shocks:
                tissue.shock(rng)
                shocks -= 1
        if frame == nudged:
            twin = deepcopy(tissue)
            twin.fields[0] *= 1 + _NUDGE
        tissue.advance(frame_ms)
        if twin:
            twin.advance(frame_ms)
        if frame < 0:
            continue
        for key, picture in _pictures(name, tissue, run["pixel_cells"]).items():
            films[key][frame] = picture
        if frame % every == 0:
            earlier.append(u - cores["threshold"])
        if frame >= delay and (frame - delay) % every == 0:
            count = count_filaments if u.ndim == 3 else count_singularities
            series["counted"].append(frame)
            series["cores"].append(int(count(u - cores["threshold"], earlier.popleft())))
            series["separation"].append(_distance(u, twin.fields[0]) if twin else np.nan)
    scalars = {"restarts": restarts, "frame_ms": frame_ms}
    return films | {key: np.array(value) for key, value in {**series, **scalars}.items()}


def _pictures(name: str, tissue: Medium, pixel_cells: int) -> dict[str, Field]:
    """The six faces of the block, u of the sheet, and all four fields of the learners' run."""
    if name == "block":
        u = tissue.fields[0]
        views = {face: np.moveaxis(u, axis, 0)[end] for face, (axis, end) in FACES.items()}
    else:
        views = dict(zip("u" if name == "sheet" else "uvws", tissue.fields, strict=False))
    return {key: binned(view, pixel_cells) for key, view in views.items()}


def _distance(a: Field, b: Field) -> float:
    return float(np.sqrt(np.mean(np.square(a - b), dtype=np.float64)))
