"""DDEs fitted around a window's masks. Jobs that have stored those need not check it again."""

from collections.abc import Sequence

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.dde.derivative import AVERAGED, Stencil
from cardiodyn.dde.features import window_features
from cardiodyn.dde.models import Candidate

# For each lead, the start and stop of each masked stretch.
Masks = Sequence[Sequence[Sequence[float]]]


def fit_masked(
    signals: Floats,
    fs_hz: float,
    masks_s: Masks,
    chosen: list[Candidate],
    max_delay: int,
    stencil: Stencil = AVERAGED,
) -> Floats | None:
    """As ``window_features``, without the masked stretches.

    If those leave too few rows the whole window is fitted, so that a mask never costs a window.
    """
    if any(masks_s):
        features = window_features(with_masks(signals, fs_hz, masks_s), chosen, max_delay, stencil)
        if features is not None:
            return features
    return window_features(signals, chosen, max_delay, stencil)


def with_masks(signals: Floats, fs_hz: float, masks_s: Masks) -> Floats:
    """A copy with NaN in the masked stretches."""
    masked = signals.copy()
    for x, stretches_s in zip(masked, masks_s, strict=True):
        for start_s, stop_s in stretches_s:
            x[round(start_s * fs_hz) : round(stop_s * fs_hz)] = np.nan
    return masked
