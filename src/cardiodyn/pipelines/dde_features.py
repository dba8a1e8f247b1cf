"""Some DDEs' features in every window. They depend on no class, so all the folds share them."""

import json
import logging
from collections.abc import Iterable

import numpy as np

from cardiodyn.array_types import Arrays, Columns
from cardiodyn.dde.derivative import AVERAGED, Stencil
from cardiodyn.dde.features import MAX_TERMS, own_columns
from cardiodyn.dde.models import Candidate
from cardiodyn.features.masks import fit_masked
from cardiodyn.features.names import MASKS
from cardiodyn.records.windows import Tiling, join_windows

log = logging.getLogger(__name__)


def family_of(candidate: Candidate) -> str:
    """The name of a candidate's features among a cohort's columns."""
    return f"dde_{candidate.model}_{candidate.delay_1}_{candidate.delay_2}"


def fit_candidates(
    tilings: Iterable[tuple[str, Tiling]],
    candidates: Iterable[Candidate],
    max_delay: int,
    checked: Columns | None = None,
    stencil: Stencil = AVERAGED,
) -> Arrays:
    """A row for each window, with a family for each candidate. It is NaN if there is a ``flag``.

    ``checked`` has the ``key``, ``start_s`` and masks of these windows, and they are passed on.
    Without it the windows are fitted raw, as the DDE paper does.
    """
    chosen, masks = sorted(set(candidates)), None
    if checked is not None:
        places = zip(checked["key"].tolist(), checked["start_s"].tolist(), strict=True)
        masks = dict(zip(places, checked[MASKS].tolist(), strict=True))
    parts = (_of_record(key, tiling, chosen, max_delay, stencil, masks) for key, tiling in tilings)
    windows = join_windows(parts)
    return windows if len(windows.get("key", ())) else {}


def _of_record(
    key: str,
    tiling: Tiling,
    chosen: list[Candidate],
    max_delay: int,
    stencil: Stencil,
    masks: dict[tuple[str, float], str] | None,
) -> Arrays:
    if not len(tiling.starts_s):
        return {}
    own_masks = ["[]" if masks is None else masks[key, start_s] for start_s in tiling.starts_s]
    features = np.full((len(tiling.starts_s), len(chosen), tiling.n_leads, MAX_TERMS + 1), np.nan)
    flags = []
    for index, window in enumerate(tiling.read(training_only=False)):
        values = None
        if not window.flag:
            masks_s = json.loads(own_masks[index])
            values = fit_masked(window.signals, tiling.fs_hz, masks_s, chosen, max_delay, stencil)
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
        MASKS: np.array(own_masks, dtype=np.str_),
        **{family_of(one): own_columns(features[:, i], one) for i, one in enumerate(chosen)},
    }
