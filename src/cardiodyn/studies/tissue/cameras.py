"""SPE, STPE and NPS as cameras see them: of the sheet, and of four sides of the block."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.seeds import generator
from cardiodyn.studies.tissue.settings import CameraSettings, CoreSettings
from cardiodyn.studies.tissue.time_series import chance, core_series, correlation, window_means
from cardiodyn.tissue.electrodes import FACES
from cardiodyn.tissue.entropy import frame_entropies, square, tripod
from cardiodyn.tissue.kernels import Field
from cardiodyn.tissue.singularities import count_singularities


class Measure(NamedTuple):
    """An entropy at the separation ``lx``, in pixels, or a count, whose ``lx`` is 0."""

    name: str
    lx: int = 0

    @property
    def is_count(self) -> bool:
        return self.lx == 0


VIEWS = tuple(FACES)[:4]
SHEET = "sheet"
TOGETHER = "four views"
ENTROPIES = ("SPE", "STPE")
NPS = Measure("NPS")
SMOOTHED = Measure("NPS smoothed")
NFIL = Measure("NFIL")
# Frames whose singularities are counted at a time, which bounds the memory.
_BATCH = 64

# Each measure's time series, in one view.
Measured = dict[Measure, Floats]


@dataclass(frozen=True)
class Camera:
    """Turns a film into time series, whose element k is the mean of the window from frame k on."""

    settings: CameraSettings
    cores: CoreSettings
    window_ms: float
    frame_ms: float

    def frames(self, span_ms: float) -> int:
        return round(span_ms / self.frame_ms)

    def entropies(self, film: Field, *, reverse: bool = False) -> Measured:
        """With ``reverse``, each word's points are taken in the opposite order."""
        lag = self.frames(self.settings["lag_ms"])
        measured = {}
        for lx in self.settings["separations"]:
            stencils = square(self.settings["side"], lx), tripod(lx, lag)
            for name, stencil in zip(ENTROPIES, stencils, strict=True):
                bits = frame_entropies(film, stencil[::-1] if reverse else stencil)
                measured[Measure(name, lx)] = self._window_means(bits, len(film))
        return measured

    def singularities(self, film: Field) -> Floats:
        delay = self.frames(self.cores["delay_ms"])
        counts = []
        for start in range(0, len(film) - delay, _BATCH):
            centred = film[start : start + _BATCH + delay] - self.cores["threshold"]
            counts.append(count_singularities(centred[delay:], centred[:-delay]))
        return self._window_means(np.concatenate(counts), len(film))

    def watch(self, film: Field) -> Measured:
        return {NPS: self.singularities(film), **self.entropies(film)}

    def _window_means(self, values: NDArray[Any], n_frames: int) -> Floats:
        """Measures that look ahead end early, so all are cut to the length of the shortest."""
        ahead = self.frames(max(self.settings["lag_ms"], self.cores["delay_ms"]))
        return window_means(values[: n_frames - ahead], self.frames(self.window_ms))


def camera_experiment(
    sheet: Arrays,
    block: Arrays,
    settings: CameraSettings,
    cores: CoreSettings,
    window_ms: float,
    seed: int,
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """entropies.tsv, noise.tsv, and the time series behind them."""
    above = Camera(settings, cores, window_ms, float(sheet["frame_ms"]))
    beside = Camera(settings, cores, window_ms, float(block["frame_ms"]))

    # By view and level of noise.
    seen = {(SHEET, 0.0): above.watch(sheet["u"])}
    levels = [0.0, *settings["noise"]]
    for level in levels:
        for view in VIEWS:
            rng = generator(seed, "tissue", "noise", view, f"{level:g}")
            film = block[view] + level * rng.standard_normal(block[view].shape, dtype=np.float32)
            smoothed = beside.singularities(gaussian_filter(film, settings["smoothing"]))
            seen[view, level] = {SMOOTHED: smoothed, **beside.watch(film)}
        seen[TOGETHER, level] = _together([seen[view, level] for view in VIEWS])

    reordered = {SHEET: above.entropies(sheet["u"], reverse=True)}
    for view in VIEWS:
        reordered[view] = beside.entropies(block[view], reverse=True)
    reordered[TOGETHER] = _together([reordered[view] for view in VIEWS])
    entropies = _entropies_table({view: seen[view, 0.0] for view in reordered}, reordered)

    filaments = core_series(block, len(block[VIEWS[0]]), beside.frames(window_ms))
    filaments = filaments[: len(seen[TOGETHER, 0.0][NPS])]
    by_level = {level: seen[TOGETHER, level] for level in levels}
    noise = _noise_table(by_level, filaments, settings["shown"])

    seen[TOGETHER, 0.0][NFIL] = filaments
    series = []
    for (view, level), measured in seen.items():
        if view == TOGETHER or level == 0:
            camera = above if view == SHEET else beside
            for (name, lx), values in measured.items():
                rows = _thinned(values, camera)
                series.append(rows.assign(view=view, noise=level, measure=name, lx=lx))
    return entropies, noise, pd.concat(series)


def _together(views: list[Measured]) -> Measured:
    """As in the lecture: the sum of the counts, and the mean of the entropies."""
    together = {}
    for measure in views[0]:
        total = np.sum([view[measure] for view in views], axis=0)
        together[measure] = total if measure.is_count else total / len(views)
    return together


def _entropies_table(clean: dict[str, Measured], reordered: dict[str, Measured]) -> pd.DataFrame:
    """How each view's entropies follow its NPS, and how far reversing their words moves them."""
    rows = []
    for view, measured in reordered.items():
        count = clean[view][NPS]
        for measure, reordered_entropy in measured.items():
            entropy = clean[view][measure]
            first, second = map(correlation, np.array_split(entropy, 2), np.array_split(count, 2))
            rows.append(
                {
                    "view": view,
                    "measure": measure.name,
                    "lx": measure.lx,
                    "r": correlation(entropy, count),
                    "chance": chance(entropy, count),
                    "r_first_half": first,
                    "r_second_half": second,
                    "reordered_bits": np.abs(entropy - reordered_entropy).max(),
                }
            )
    return pd.DataFrame(rows)


def _noise_table(by_level: dict[float, Measured], filaments: Floats, shown_lx: int) -> pd.DataFrame:
    rows = [
        {
            "measure": measure.name,
            "lx": measure.lx,
            "shown": measure.is_count or measure.lx == shown_lx,
            "noise": level,
            "mean": noisy[measure].mean(),
            "r_clean": correlation(noisy[measure], clean),
            "r_nfil": correlation(noisy[measure], filaments),
        }
        for measure, clean in by_level[0.0].items()
        for level, noisy in by_level.items()
    ]
    return pd.DataFrame(rows)


def _thinned(values: Floats, camera: Camera) -> pd.DataFrame:
    """Ten points to a window, which is enough to draw a sliding mean."""
    centres_ms = np.arange(len(values)) * camera.frame_ms + camera.window_ms / 2
    step = max(camera.frames(camera.window_ms / 10), 1)
    return pd.DataFrame({"time_s": centres_ms / 1000, "value": values})[::step]
