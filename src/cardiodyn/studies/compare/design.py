"""What is compared, and the claims' criteria. docs/compare.md says when each was fixed."""

from collections.abc import Container
from itertools import product

from cardiodyn.features.registry import find_families, fixed_family_names

DDE = "dde"
ALL = "all"
BASELINE = "hrv"
# A second baseline, which knows only the recorder: each lead's raw median and standard deviation.
LEVEL = "offset_gain"
# The families of the five published methods.
METHODS = (DDE, "ode", "ordinal_rr", "ordinal_ecg", "bispectrum", "wavelet")
# Those that a cardiologist would look at.
CONVENTIONAL_FAMILIES = ("irregularity", "beat_shape")
# The wavelet paper names no scales, so each fold chooses one of these arrays, by its largest scale.
WAVELET = "wavelet"
WAVELET_SCALES = {WAVELET: 64, "wavelet_32": 32, "wavelet_16": 16}
LEAST_SQUARES, LOGISTIC = CLASSIFIERS = ("least squares", "logistic")
# It costs far more than those two, so it takes part only in the main comparison of all classes.
BOOSTING = "boosting"
# A family, or several joined by "+", and a classifier.
Pipeline = tuple[str, str]
# The one that was named in advance: the best of them all would be a selection on test people.
PRIMARY = (ALL, LOGISTIC)
PAPER_PIPELINE = (DDE, LEAST_SQUARES)
WINDOW, PERSON = LEVELS = ("window", "person")

# A kappa, or a loss of kappa, below this counts as none.
NEGLIGIBLE = 0.1
# A control of the claims: the mean of the partitions after the first.
OTHER_PARTITIONS = "other partitions"
AF_LABEL = "AF"
WITH_AF = "AF annotated"
WITHOUT_AF = "no AF annotated"


def compared(present: Container[str] | None = None) -> list[str]:
    """Every family of the registry, then all of them together, then offset and gain.

    ``present`` names the families that a cohort has. With one lead it lacks those that need two.
    """
    fixed = [name for name in fixed_family_names() if present is None or name in present]
    return [DDE, *fixed, ALL, LEVEL]


def pipelines(present: Container[str] | None = None) -> list[Pipeline]:
    """Stored outputs are in this order."""
    return list(product(compared(present), CLASSIFIERS))


def boosted_pipelines(present: Container[str] | None = None) -> list[Pipeline]:
    return [(family, BOOSTING) for family in compared(present)]


def title(family: str) -> str:
    if family == ALL:
        return "All together"
    if family == LEVEL:
        return "Offset and gain (baseline)"
    (found,) = find_families([family])
    return f"{found.title} (baseline)" if family == BASELINE else found.title
