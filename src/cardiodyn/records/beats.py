"""Beat and rhythm annotations."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats, Integers

# Annotation files mix these with marks of rhythm, noise and comments.
BEAT_SYMBOLS = tuple("NLRBAaJSVrFejnE/fQ?")
# vfdb writes ventricular fibrillation in both ways.
VF_RHYTHMS = ("VF", "VFIB")


@dataclass(frozen=True)
class Beats:
    """A record's beats on its sampling grid, and the times at which its rhythm changes.

    ``rhythms`` holds pairs such as ``(12.5, "AFIB")``; it is empty if nobody annotated them.
    """

    fs_hz: float
    samples: Integers
    symbols: NDArray[np.str_]
    rhythms: tuple[tuple[float, str], ...] = ()

    @property
    def times_s(self) -> Floats:
        return self.samples / self.fs_hz

    def between(self, start_s: float = 0.0, stop_s: float | None = None) -> "Beats":
        """The beats from ``start_s`` up to ``stop_s``. Their times stay as they are."""
        inside = (self.times_s >= start_s) & (self.times_s < (np.inf if stop_s is None else stop_s))
        return replace(self, samples=self.samples[inside], symbols=self.symbols[inside])

    def episodes(self, *rhythms: str) -> list[tuple[float, float]]:
        """Start and end in seconds of each stretch of these rhythms; the last may be endless."""
        ends = [start for start, _ in self.rhythms[1:]] + [np.inf]
        spans = zip(self.rhythms, ends, strict=False)
        return [(start, end) for (start, name), end in spans if name in rhythms]
