"""SPE, STPE and NPS as cameras see them: of the sheet, and of four sides of the block."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.seeds import generator
from cardiodyn.studies.tissue.time_series import (
    Floats,
    chance,
    core_course,
    correlation,
    window_means,
)
from cardiodyn.tissue.electrodes import FACES
from cardiodyn.tissue.entropy import frame_entropies, square, tripod
from cardiodyn.tissue.kernels import Field
from cardiodyn.tissue.singularities import count_singularities

VIEWS = tuple(FACES)[:4]
SHEET, TOGETHER = "sheet", "four views"
ENTROPIES = ("SPE", "STPE")
# A measure and its Lx. Counts have none, and stand under 0.
Key = tuple[str, int]
NPS, SMOOTHED, NFIL = ("NPS", 0), ("NPS smoothed", 0), ("NFIL", 0)
Courses = dict[Key, Floats]


@dataclass(frozen=True)
class Camera:
    """Turns a film into courses. Their element k is the mean over the window from frame k on."""

    settings: dict[str, Any]
    cores: dict[str, Any]
    window_ms: float
    frame_ms: float

    def frames(self, span_ms: float) -> int:
        return round(span_ms / self.frame_ms)

    def entropies(self, film: Field, order: int = 1) -> Courses:
        """With ``order`` -1, each word's points are taken in reverse."""
        courses, lag = {}, self.frames(self.settings["lag_ms"])
        for lx in self.settings["separations"]:
            stencils = square(self.settings["side"], lx), tripod(lx, lag)
            for measure, stencil in zip(ENTROPIES, stencils, strict=True):
                courses[measure, lx] = self._course(frame_entropies(film, stencil[::order]), film)
        return courses

    def singularities(self, film: Field) -> Floats:
        centred, delay = film - self.cores["threshold"], self.frames(self.cores["delay_ms"])
        starts = range(0, len(film) - delay, 64)
        parts = (centred[start : start + 64 + delay] for start in starts)
        counts = [count_singularities(part[delay:], part[:-delay]) for part in parts]
        return self._course(np.concatenate(counts), film)

    def watch(self, film: Field) -> Courses:
        return {NPS: self.singularities(film), **self.entropies(film)}

    def _course(self, values: Any, film: Field) -> Floats:
        spanned = self.frames(max(self.settings["lag_ms"], self.cores["delay_ms"]))
        return window_means(values[: len(film) - spanned], self.frames(self.window_ms))


def camera_experiment(
    sheet: Arrays,
    block: Arrays,
    settings: dict[str, Any],
    cores: dict[str, Any],
    window_ms: float,
    seed: int,
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """entropies.tsv, noise.tsv, and the courses behind them."""
    above, beside = (
        Camera(settings, cores, window_ms, float(s["frame_ms"])) for s in (sheet, block)
    )
    seen = {(SHEET, 0.0): above.watch(sheet["u"])}
    reverse = {SHEET: above.entropies(sheet["u"], -1)}
    reverse |= {view: beside.entropies(block[view], -1) for view in VIEWS}
    reverse[TOGETHER] = _together([reverse[view] for view in VIEWS])
    levels = [0.0, *settings["noise"]]
    for level in levels:
        for view in VIEWS:
            rng = generator(seed, "tissue", "noise", view, f"{level:g}")
            film = block[view] + level * rng.standard_normal(block[view].shape, dtype=np.float32)
            smoothed = beside.singularities(gaussian_filter(film, settings["smoothing"]))
            seen[view, level] = {SMOOTHED: smoothed, **beside.watch(film)}
        seen[TOGETHER, level] = _together([seen[view, level] for view in VIEWS])

    clean = seen[TOGETHER, 0.0]
    filaments = core_course(block, len(block[VIEWS[0]]), beside.frames(window_ms))[
        : len(clean[NPS])
    ]
    agreement = [
        {"view": view, "measure": key[0], "lx": key[1]}
        | _agreement(seen[view, 0.0][key], seen[view, 0.0][NPS])
        | {"reordered_bits": np.abs(seen[view, 0.0][key] - course).max()}
        for view, courses in reverse.items()
        for key, course in courses.items()
    ]
    noise = [
        {"measure": key[0], "lx": key[1], "shown": key[1] in (0, settings["shown"]), "noise": level}
        | {"mean": (course := seen[TOGETHER, level][key]).mean()}
        | {"r_clean": correlation(course, clean[key]), "r_nfil": correlation(course, filaments)}
        for key in clean
        for level in levels
    ]
    clean[NFIL] = filaments
    long = [
        _thinned(course, above if view == SHEET else beside).assign(
            view=view, noise=level, measure=measure, lx=lx
        )
        for (view, level), courses in seen.items()
        for (measure, lx), course in courses.items()
        if view == TOGETHER or not level
    ]
    return pd.DataFrame(agreement), pd.DataFrame(noise), pd.concat(long)


def _together(views: list[Courses]) -> Courses:
    """As in the lecture: the sum of the counts, and the mean of the entropies."""
    return {
        key: np.sum([view[key] for view in views], axis=0) / (len(views) if key[1] else 1)
        for key in views[0]
    }


def _agreement(entropy: Floats, count: Floats) -> dict[str, float]:
    first, second = map(correlation, np.array_split(entropy, 2), np.array_split(count, 2))
    r, by_chance = correlation(entropy, count), chance(entropy, count)
    return {"r": r, "chance": by_chance, "r_first_half": first, "r_second_half": second}


def _thinned(course: Floats, camera: Camera) -> pd.DataFrame:
    centres_ms = np.arange(len(course)) * camera.frame_ms + camera.window_ms / 2
    step = max(camera.frames(camera.window_ms / 10), 1)
    return pd.DataFrame({"time_s": centres_ms / 1000, "value": course})[::step]
