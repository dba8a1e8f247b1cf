"""Where, and how strongly, a recording's frequencies couple: Figures 1 and 2 as numbers."""

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats
from cardiodyn.bispectrum import bicoherence, direct
from cardiodyn.bispectrum.estimate import triangle
from cardiodyn.studies.bispectrum.design import AF, NORMAL
from cardiodyn.studies.bispectrum.episodes import Estimate

# The spread is the share of the triangle that holds this much of the summed |B|.
_SPREAD_OF = 0.9
# A pair of frequencies in the band where the paper sees each group's coupling.
PLANTED_HZ = {AF: (11, 7), NORMAL: (3, 2)}


def describe(x: Floats, estimate: Estimate) -> dict[str, float]:
    """Measures of the bispectrum of one lead, averaged over all of its segments."""
    segments = estimate.segments(x)
    f1, f2 = _coupled_cells(segments.shape[1])
    size = _magnitude(segments, estimate.window)[f1, f2]
    running = np.cumsum(np.sort(size)[::-1])
    bin_hz = estimate.fs_hz / segments.shape[1]
    deviation = np.nanstd(x)
    return {
        "deviation": deviation,
        "magnitude": size.mean(),
        "magnitude_unit_variance": size.mean() / deviation**3,
        "spread": (np.searchsorted(running, _SPREAD_OF * running[-1]) + 1) / len(size),
        "peak_f1_hz": f1[size.argmax()] * bin_hz,
        "peak_f2_hz": f2[size.argmax()] * bin_hz,
        "bicoherence": bicoherence(segments, estimate.window)[f1, f2].mean(),
    }


def with_coupling(x: Floats, pair_hz: tuple[int, int], fs_hz: float) -> Floats:
    """A lead with locked waves added at two frequencies and their sum, each half as high as its SD.

    That is about as strong as an ECG's own highest peak, so the coupling need not stand out.
    """
    angles = 2 * np.pi * np.arange(len(x)) / fs_hz
    waves = np.cos(np.outer([*pair_hz, sum(pair_hz)], angles))
    return x + np.nanstd(x) / 2 * waves.sum(axis=0)


def example(x: Floats, episode_s: float, estimate: Estimate) -> dict[str, Floats]:
    """The episode of median energy in one lead, its |B|, and the whole lead's bicoherence.

    The lead is scaled to unit variance, as the databases differ in their units.
    """
    x = x / np.nanstd(x)
    episodes = estimate.episodes(x, episode_s)
    energy = estimate.features(episodes)[:, 0]
    chosen = median_index(np.where(energy > 0, energy, np.nan))
    segments = estimate.segments(episodes[chosen])
    all_segments = estimate.segments(x)
    return {
        "time_s": (chosen * episodes.shape[1] + np.arange(episodes.shape[1])) / estimate.fs_hz,
        "signal": episodes[chosen],
        "frequency_hz": np.fft.rfftfreq(segments.shape[1], 1 / estimate.fs_hz),
        "magnitude": _on_triangle(_magnitude(segments, estimate.window), segments.shape[1]),
        "bicoherence": _on_triangle(bicoherence(all_segments, estimate.window), segments.shape[1]),
        "n_segments": np.array([len(segments), len(all_segments)]),
    }


def median_index(values: Floats) -> int:
    """The index of the median, ignoring NaN. Of two middle values, it takes the larger."""
    return int(np.argsort(values, kind="stable")[np.isfinite(values).sum() // 2])


def _magnitude(segments: Floats, window: str | None) -> Floats:
    """|B| of Fourier coefficients divided by the segment's length: in the signal's unit, cubed."""
    return np.abs(direct(segments, window)) / segments.shape[1] ** 3


def _coupled_cells(length: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    f1, f2 = triangle(length // 2 + 1)
    return f1[f2 > 0], f2[f2 > 0]


def _on_triangle(square: Floats, length: int) -> Floats:
    cells = _coupled_cells(length)
    kept = np.full_like(square, np.nan)
    kept[cells] = square[cells]
    return kept
