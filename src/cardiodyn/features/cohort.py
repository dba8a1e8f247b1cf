"""The features of a record's windows, as arrays with a row for each window."""

import json
from collections.abc import Container, Iterator, Sequence
from typing import Any

import numpy as np

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.features.description import describe
from cardiodyn.features.names import LEVEL, MASKS, WAVELET, WAVELET_SCALES, WIDE_FAMILIES
from cardiodyn.features.registry import fixed_family_names
from cardiodyn.features.route import EcgWindow, Route, whole_window
from cardiodyn.features.waveform import FS_HZ, wavelet_at_scales
from cardiodyn.records.annotations import FIELDS, against_annotations
from cardiodyn.records.beats import Beats
from cardiodyn.records.windows import Tiling


def record_families(
    key: str,
    tiling: Tiling,
    beats: Beats | None = None,
    families: Container[str] | None = None,
    use_size: bool = True,
) -> Arrays:
    """Each family as (windows, features), the flags, the masks, and the annotations' FIELDS.

    The default is every usual family that needs no model. Offset and gain are always among them,
    and the wavelet comes with its other scales. A record that is too short for any window gives no
    arrays.
    """
    wanted = fixed_family_names() if families is None else _fixed_among(families)
    rows: list[dict[str, Any]] = []
    for window, length_s, trains in zip(
        _windows(tiling), tiling.lengths_s, tiling.trains, strict=True
    ):
        found = describe(window, [name for name in wanted if name != WAVELET], use_size=use_size)
        counts = against_annotations(
            found.beats_s + window.start_s, beats, window.start_s, length_s
        )
        rows.append(
            {"key": key, "start_s": window.start_s, "fs_hz": tiling.recording.fs_hz}
            | {"length_s": length_s, "trains": trains, "flag": window.flag}
            | {"flags": "; ".join(found.flags), "detected": found.n_beats}
            | {MASKS: json.dumps(window.masks_s)}
            | dict(zip(FIELDS, map(float, counts), strict=True))
            | {family: _as_row(family, features) for family, features in found.features.items()}
            | {LEVEL: offsets_and_gains(window.signals)}
            | (_wavelet_families(found.leads) if WAVELET in wanted else {})
        )
    if not rows:
        return {}
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def column_names(
    families: Container[str], n_leads: int, use_size: bool = True
) -> dict[str, list[str]]:
    """The features' names in each of these families that needs no model, as tables have them."""
    # A family gives the same names for any window.
    window = whole_window(np.zeros((n_leads, FS_HZ)), FS_HZ)
    blank = describe(window, _fixed_among(families), use_size=use_size).features
    return {family: [f"{family}_{name}" for name in names] for family, names in blank.items()}


def record_masks(key: str, tiling: Tiling) -> Arrays:
    """Those masks alone."""
    masks = [json.dumps(window.masks_s) for window in _windows(tiling)]
    if not masks:
        return {}
    return {"key": np.full(len(masks), key), "start_s": tiling.starts_s, MASKS: np.array(masks)}


def offsets_and_gains(signals: Floats) -> list[float]:
    """Each lead's median and standard deviation, as it was recorded."""
    values = []
    for x in signals:
        known = x[np.isfinite(x)]
        values += [np.median(known), known.std()] if len(known) else [np.nan, np.nan]
    return values


def _windows(tiling: Tiling) -> Iterator[EcgWindow]:
    route = Route(tiling.recording, tiling.fs_hz, tiling.n_leads)
    return map(route.window, tiling.starts_s, tiling.lengths_s)


def _fixed_among(families: Container[str]) -> list[str]:
    return [name for name in (*fixed_family_names(), *WIDE_FAMILIES) if name in families]


def _as_row(family: str, features: dict[str, float]) -> Floats:
    """A wide family is held, and later fitted, in single precision, which halves its memory."""
    return np.array(list(features.values()), np.float32 if family in WIDE_FAMILIES else np.float64)


def _wavelet_families(leads: Sequence[Floats]) -> Arrays:
    """The family at each of WAVELET_SCALES, which share one transform."""
    values = np.hstack([wavelet_at_scales(x, list(WAVELET_SCALES.values())) for x in leads])
    return dict(zip(WAVELET_SCALES, values, strict=True))
