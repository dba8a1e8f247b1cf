"""A row of features for each window of a recording, or of a series of beats."""

from collections.abc import Iterator, Sequence
from typing import Any

from cardiodyn.errors import InputError
from cardiodyn.features.description import Description, describe, describe_series
from cardiodyn.features.names import WIDE_FAMILIES
from cardiodyn.features.registry import family_names, interval_family_names
from cardiodyn.features.route import Route
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.windows import Stretch

Row = dict[str, Any]

MANY_LEFT_OUT = "over 5% of the intervals are left out of hrv"
SHORT_FOR_LF = "under 2 min, which is too short to trust LF"
_MOST_LEFT_OUT, _SHORTEST_FOR_LF_S = 0.05, 120


def signal_rows(
    route: Route,
    stretches: Sequence[Stretch],
    families: Sequence[str] | None,
    terms: Sequence[int],
    delays: Sequence[int],
) -> Iterator[Row]:
    """The default is every family that the recording has enough leads for, but the wide ones."""
    possible = family_names(len(route.recording.leads))
    if lacking := [name for name in families or () if name not in possible]:
        raise InputError(
            f"{route.recording.path}: has one lead, and the {lacking[0]} features need two. "
            f"Choose from {', '.join(possible)}."
        )
    usual = [name for name in possible if name not in WIDE_FAMILIES]
    for start_s, length_s in stretches:
        window = route.window(start_s, length_s)
        found = describe(window, families or usual, terms, delays)
        yield _row(start_s, length_s, found, window.flag)


def interval_rows(
    beats: FileBeats, stretches: Sequence[Stretch], families: Sequence[str] | None
) -> Iterator[Row]:
    """A window holds the intervals that lie wholly inside it."""
    possible = interval_family_names()
    if lacking := [name for name in families or () if name not in possible]:
        raise InputError(
            f"{beats.path}: holds beats but no ECG, so it has no {lacking[0]} features. "
            f"Choose from {', '.join(possible)}."
        )
    series = beats.series
    for start_s, length_s in stretches:
        found = describe_series(series.between(start_s, start_s + length_s), families)
        yield _row(start_s, length_s, found, "")


def _row(start_s: float, length_s: float, description: Description, flag: str) -> Row:
    flags = [flag, *description.flags]
    if hrv := description.features.get("hrv"):
        if hrv["removed_share"] > _MOST_LEFT_OUT:
            flags.append(MANY_LEFT_OUT)
        if length_s < _SHORTEST_FOR_LF_S and hrv["LF"] >= 0:
            flags.append(SHORT_FOR_LF)
    return {
        "start_s": float(start_s),
        "stop_s": float(start_s + length_s),
        "flags": "; ".join(dict.fromkeys(filter(None, flags))),
        "n_beats": description.n_beats,
        **description.columns,
    }
