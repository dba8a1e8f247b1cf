"""The chosen candidates' features in every window, and the count of windows that have none."""

import logging
from typing import Any

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays
from cardiodyn.dde.features import MAX_TERMS, window_features
from cardiodyn.dde.models import Candidate
from cardiodyn.records.windows import Tiling

log = logging.getLogger(__name__)


def record_features(key: str, tiling: Tiling, chosen: list[Candidate], max_delay: int) -> Arrays:
    """A row for each window. ``features`` is (windows, candidates, leads, 4), NaN if flagged."""
    features = np.full((len(tiling.starts_s), len(chosen), tiling.n_leads, MAX_TERMS + 1), np.nan)
    flags = []
    for index, window in enumerate(tiling.read(training_only=False)):
        values = None if window.flag else window_features(window.signals, chosen, max_delay)
        flags.append(window.flag or ("missing" if values is None else ""))
        if values is None:
            log.warning("%s: the window at %g s is left out: %s", key, window.start_s, flags[-1])
        else:
            features[index] = values
    return {
        "key": np.full(len(flags), key),
        "start_s": tiling.starts_s,
        "trains": tiling.trains,
        "flag": np.array(flags, dtype=np.str_),
        "features": features,
    }


def join(parts: list[Arrays]) -> Arrays:
    """Several records' windows, in order of record and time however the jobs shared them out."""
    # Each part gives up its arrays as they are joined, which saves a copy of the largest.
    joined = {name: np.concatenate([part.pop(name) for part in parts]) for name in list(parts[0])}
    order = np.lexsort((joined["start_s"], joined["key"]))
    return {name: values[order] for name, values in joined.items()}


def count_windows(windows: Arrays, records: dict[str, dict[str, Any]]) -> pd.DataFrame:
    """A row for each record; ``records`` gives a cohort row for each key."""
    rows = []
    for key, row in records.items():
        flags, trains = (windows[name][windows["key"] == key] for name in ("flag", "trains"))
        rows.append(
            {
                **{name: row[name] for name in ("database", "record", "subject", "label")},
                "windows": len(flags),
                "flat": (flags == "flat").sum(),
                "missing": (flags == "missing").sum(),
                "used": (flags == "").sum(),
                "used_to_train": (trains & (flags == "")).sum(),
            }
        )
    return pd.DataFrame(rows)
