"""SPE, STPE and NPS as cameras see them: of the sheet, and of four sides of the block."""

from dataclasses import replace

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.seeds import generator
from cardiodyn.studies.tissue import camera_tables
from cardiodyn.studies.tissue.camera import NFIL, NPS, SHEET, TOGETHER, VIEWS, Camera, Measured
from cardiodyn.studies.tissue.controls import Tables, stacked
from cardiodyn.studies.tissue.settings import CameraSettings, CoreSettings
from cardiodyn.studies.tissue.time_series import core_series
from cardiodyn.tissue.kernels import Field

# Rounded to this, most words hold a tie.
_COARSE_STEP = 1 / 16


def camera_experiment(
    sheet: Arrays,
    block: Arrays,
    settings: CameraSettings,
    cores: CoreSettings,
    window_ms: float,
    seed: int,
) -> Tables:
    """entropies.tsv, noise.tsv, the effect of a word's order, their controls, and the series."""
    above = Camera(settings, cores, window_ms, float(sheet["frame_ms"]))
    beside = Camera(settings, cores, window_ms, float(block["frame_ms"]))
    filmed = {SHEET: (above, sheet["u"])} | {view: (beside, block[view]) for view in VIEWS}

    clean = {view: camera.watch(film) for view, (camera, film) in filmed.items()}
    reordered = {
        view: camera.entropies(film, reverse=True) for view, (camera, film) in filmed.items()
    }
    for by_view in (clean, reordered):
        by_view[TOGETHER] = _together([by_view[view] for view in VIEWS])
    order = camera_tables.order_table(clean, reordered)

    by_level = {0.0: clean[TOGETHER]}
    for level in settings["noise"]:
        noisy = []
        for view in VIEWS:
            rng = generator(seed, "tissue", "noise", view, f"{level:g}")
            noise = rng.standard_normal(block[view].shape, dtype=np.float32)
            noisy.append(beside.watch(block[view] + level * noise))
        by_level[level] = _together(noisy)

    filaments = core_series(block, len(block[VIEWS[0]]), beside.frames(window_ms))
    filaments = filaments[: len(clean[TOGETHER][NPS])]
    seen = {(view, 0.0): measured for view, measured in clean.items()}
    seen |= {(TOGETHER, level): measured for level, measured in by_level.items()}
    seen[TOGETHER, 0.0] = clean[TOGETHER] | {NFIL: filaments}
    series = [
        _thinned(values, above if view == SHEET else beside).assign(
            view=view, noise=level, measure=name, lx=lx
        )
        for (view, level), measured in seen.items()
        for (name, lx), values in measured.items()
    ]
    return {
        "entropies": camera_tables.entropies_table(clean).merge(order),
        "entropies_controls": camera_tables.entropies_controls(clean),
        "noise": camera_tables.noise_table(by_level, filaments, settings["shown"]),
        "noise_controls": camera_tables.noise_controls(by_level, filaments, settings["shown"]),
        "order": order[order["view"] != TOGETHER],
        "order_controls": _order_controls(filmed, seed),
        "series": pd.concat(series),
    }


def _together(views: list[Measured]) -> Measured:
    """As in the lecture: the sum of the counts, and the mean of the entropies."""
    together = {}
    for measure in views[0]:
        total = np.sum([view[measure] for view in views], axis=0)
        together[measure] = total if measure.is_count else total / len(views)
    return together


def _order_controls(filmed: dict[str, tuple[Camera, Field]], seed: int) -> pd.DataFrame:
    """Only ties let the order matter. So take films with none and with many, at the shown Lx."""
    tables = []
    for view, (camera, film) in filmed.items():
        settings = camera.settings.copy()
        settings["separations"] = [settings["shown"]]
        narrow = replace(camera, settings=settings)
        for words in (camera_tables.UNTIED, camera_tables.ROUNDED):
            if words == camera_tables.UNTIED:
                changed = _untied(film, generator(seed, "tissue", "ties", view))
            else:
                changed = np.round(film / _COARSE_STEP)
            forwards = {view: narrow.entropies(changed)}
            backwards = {view: narrow.entropies(changed, reverse=True)}
            tables.append(stacked({words: camera_tables.order_table(forwards, backwards)}))
    return pd.concat(tables)


def _untied(film: Field, rng: np.random.Generator) -> Floats:
    """In double precision, each value is moved by less than the gap to the next single one."""
    untied = rng.random(film.shape)
    untied *= np.spacing(film)
    untied += film
    return untied


def _thinned(values: Floats, camera: Camera) -> pd.DataFrame:
    """Ten points to a window, which is enough to draw a sliding mean."""
    centres_ms = np.arange(len(values)) * camera.frame_ms + camera.window_ms / 2
    step = max(camera.frames(camera.window_ms / 10), 1)
    return pd.DataFrame({"time_s": centres_ms / 1000, "value": values})[::step]
