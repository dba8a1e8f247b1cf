"""The chosen candidates' features in every window, and the count of windows that have none."""

import logging
from collections.abc import Iterable, Mapping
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
        if values is None:
            flags.append(window.flag or "missing")
            log.info("%s: the window at %g s is left out: %s", key, window.start_s, flags[-1])
        else:
            flags.append("")
            features[index] = values
    return {
        "key": np.full(len(flags), key),
        "start_s": tiling.starts_s,
        "length_s": tiling.lengths_s,
        "trains": tiling.trains,
        "flag": np.array(flags, dtype=np.str_),
        "features": features,
    }


def join(parts: Iterable[Arrays]) -> Arrays:
    """Several records' windows, in order of record and time however the jobs shared them out.

    A job whose files were all left out gives a part without arrays.
    """
    filled = [part for part in parts if part]
    if not filled:
        return {}
    # Each part gives up its arrays as they are joined, which saves a copy of the largest.
    joined = {name: np.concatenate([part.pop(name) for part in filled]) for name in list(filled[0])}
    order = np.lexsort((joined["start_s"], joined["key"]))
    return {name: values[order] for name, values in joined.items()}


def count_windows(windows: Arrays, records: Mapping[str, Mapping[str, Any]]) -> pd.DataFrame:
    """A row for each record; ``records`` gives a cohort row for each key."""
    used = windows["flag"] == ""
    kinds = {
        "windows": 1,
        "flat": windows["flag"] == "flat",
        "missing": windows["flag"] == "missing",
        "used": used,
        "used_to_train": used & windows["trains"],
    }
    counts = pd.DataFrame(kinds).groupby(windows["key"]).sum().reindex(list(records), fill_value=0)
    return pd.DataFrame.from_dict(dict(records), orient="index").join(counts)
