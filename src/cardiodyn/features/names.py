"""The names of the families that studies compare. They stand apart, and so load no kernel."""

import re

DDE = "dde"
WAVELET = "wavelet"
# The families of the five published methods.
METHODS = (DDE, "ode", "ordinal_rr", "ordinal_ecg", "bispectrum", WAVELET)
# Those that a cardiologist would look at.
CONVENTIONAL_FAMILIES = ("irregularity", "beat_shape")
# Those in millivolts. They are so wide that they come only when asked for, and are in no group.
BANK, MEDIAN_BEAT = WIDE_FAMILIES = ("dde_bank", "median_beat")
BASELINE = "hrv"
# A second baseline, which knows only the recorder: each lead's raw median and standard deviation.
LEVEL = "offset_gain"
# The wavelet paper names no scales, so each fold chooses one of these arrays, by its largest scale.
WAVELET_SCALES = {WAVELET: 64, "wavelet_32": 32, "wavelet_16": 16}
# The column of a cohort that holds each window's masks, as JSON.
MASKS = "masks_s"
# A stored model says which version of the route gave its features. Raise it when their values move.
ROUTE_VERSION = 2


def is_chosen_dde(column: str) -> bool:
    """Whether a cohort's column holds one candidate's features, as dde_18_10_19 does."""
    return bool(re.fullmatch(r"dde(_\d+){3}", column))
