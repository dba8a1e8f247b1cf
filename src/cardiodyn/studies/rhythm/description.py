"""The features of a record's windows, and what its annotations say of them."""

import numpy as np

from cardiodyn.array_types import Arrays
from cardiodyn.records.beats import Beats
from cardiodyn.records.cohort import Row
from cardiodyn.records.windows import Tiling
from cardiodyn.studies.compare.features import record_families
from cardiodyn.studies.rhythm.classes import AF
from cardiodyn.studies.rhythm.design import ECTOPIC, LEVEL, MIXED, OTHER_RHYTHM, SINUS, UNKNOWN

# Premature and escape beats, from the atria, the junction or the ventricles, and fusion beats.
_ECTOPIC_SYMBOLS = list("AaJSVrFejnE")


def describe_record(key: str, tiling: Tiling) -> Arrays:
    """Every family of each window, and the baseline of its raw median and standard deviation."""
    found = record_families(key, tiling)
    if not found:
        return {}
    levels = np.full((len(tiling.starts_s), 2), np.nan)
    for row, window in zip(levels, tiling.read(training_only=False), strict=True):
        known = window.signals[np.isfinite(window.signals)]
        if len(known):
            row[:] = np.median(known), known.std()
    return found | {LEVEL: levels}


def annotated_rhythm(beats: Beats, start_s: float, stop_s: float, presumed_sinus: bool) -> str:
    """One of RHYTHMS. ``presumed_sinus`` decides for a record without rhythm annotations."""
    changes = [(time_s, name) for time_s, name in beats.rhythms if time_s < stop_s]
    before = [name for time_s, name in changes if time_s <= start_s]
    names = {*before[-1:], *(name for time_s, name in changes if time_s > start_s)}
    if presumed_sinus and not beats.rhythms:
        names = {"N"}
    # A record's first rhythm is noted at its first beat, a moment after it begins.
    elif not names or (not before and changes[0][0] > start_s + 1):
        return UNKNOWN
    if names == {"AFIB"}:
        return AF
    if names & {"AFIB", "AFL"}:
        return MIXED
    if names != {"N"}:
        return OTHER_RHYTHM
    has_ectopic = np.isin(beats.between(start_s, stop_s).symbols, _ECTOPIC_SYMBOLS).any()
    return ECTOPIC if has_ectopic else SINUS


def describe_annotated_record(row: Row, tiling: Tiling, beats: Beats) -> Arrays:
    """As ``describe_record``, with each window's ``database``, ``subject`` and ``rhythm``."""
    found = describe_record(row.key, tiling)
    if not found:
        return {}
    rhythms = [
        annotated_rhythm(beats, start_s, start_s + length_s, presumed_sinus=row.label == SINUS)
        for start_s, length_s in zip(tiling.starts_s, tiling.lengths_s, strict=True)
    ]
    return found | {
        "database": np.full(len(rhythms), row.database),
        "subject": np.full(len(rhythms), row.subject),
        "rhythm": np.array(rhythms),
    }
