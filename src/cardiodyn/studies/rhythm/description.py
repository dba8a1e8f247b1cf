"""The features of a record's windows, and what its annotations say of them."""

import numpy as np

from cardiodyn.array_types import Arrays
from cardiodyn.records.beats import Beats
from cardiodyn.records.cohort import Row
from cardiodyn.records.windows import Tiling
from cardiodyn.studies.compare.features import record_families
from cardiodyn.studies.compare.planted import NOISE
from cardiodyn.studies.rhythm.classes import AF
from cardiodyn.studies.rhythm.design import ECTOPIC, MIXED, OTHER_RHYTHM, SINUS, UNKNOWN

# Premature and escape beats, from the atria, the junction or the ventricles, and fusion beats.
_ECTOPIC_SYMBOLS = list("AaJSVrFejnE")
_NOISE_FEATURES = 4


def with_noise(windows: Arrays, rng: np.random.Generator) -> Arrays:
    """The windows with one more family, of random numbers: the negative control of the claims."""
    return windows | {NOISE: rng.normal(size=(len(windows["key"]), _NOISE_FEATURES))}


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
    """As ``record_families``, with each window's ``database``, ``subject`` and ``rhythm``."""
    found = record_families(row.key, tiling)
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
