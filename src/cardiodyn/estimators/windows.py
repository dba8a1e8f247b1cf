"""The shape of the windows that the estimators take."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cardiodyn.arguments import as_floats
from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError


def as_windows(X: ArrayLike, n_leads: int | None = None) -> Floats:
    """(windows, leads, samples), contiguous and in double precision."""
    return with_lead_axis(np.ascontiguousarray(as_floats("X", X)), n_leads)


def with_lead_axis(X: NDArray[Any], n_leads: int | None = None) -> NDArray[Any]:
    """A view of ``X`` as (windows, leads, samples)."""
    if X.ndim not in (2, 3) or not X.size:
        raise InputError(
            f"X has shape {X.shape}. Give (windows, samples) or (windows, leads, samples)."
        )
    windows = X if X.ndim == 3 else X[:, None]
    if n_leads not in (None, windows.shape[1]):
        raise InputError(f"X has {windows.shape[1]} leads, but was fitted with {n_leads}.")
    return windows
