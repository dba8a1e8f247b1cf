"""What a camera measures in a film: SPE, STPE and NPS, as time series."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter

from cardiodyn.array_types import Floats
from cardiodyn.studies.tissue.settings import CameraSettings, CoreSettings
from cardiodyn.studies.tissue.time_series import window_means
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

    def entropies(self, film: NDArray[Any], *, reverse: bool = False) -> Measured:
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
        smoothed = self.singularities(gaussian_filter(film, self.settings["smoothing"]))
        return {SMOOTHED: smoothed, NPS: self.singularities(film), **self.entropies(film)}

    def _window_means(self, values: NDArray[Any], n_frames: int) -> Floats:
        """Measures that look ahead end early, so all are cut to the length of the shortest."""
        ahead = self.frames(max(self.settings["lag_ms"], self.cores["delay_ms"]))
        return window_means(values[: n_frames - ahead], self.frames(self.window_ms))
