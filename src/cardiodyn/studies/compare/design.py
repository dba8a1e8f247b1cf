"""What is compared, and the claims' criteria. docs/compare.md says when each was fixed."""

from collections.abc import Container
from typing import TYPE_CHECKING

from cardiodyn.comparison.planted import NOISE, PLANTED
from cardiodyn.features.names import BASELINE, DDE, LEVEL, WIDE_FAMILIES, is_chosen_dde
from cardiodyn.features.registry import find_families, fixed_family_names
from cardiodyn.pipelines.names import LEAST_SQUARES, LOGISTIC
from cardiodyn.records.covariates import COVARIATES

if TYPE_CHECKING:
    from cardiodyn.comparison.cohort import Cohort

ALL = "all"
# A pipeline's name in the tables: its family and its classifier.
Pair = tuple[str, str]
# The pipeline that was named in advance: the best of them all would be a selection on test people.
PRIMARY = (ALL, LOGISTIC)
PAPER_PIPELINE = (DDE, LEAST_SQUARES)
WINDOW, PERSON = LEVELS = ("window", "person")

# A control of the claims: the mean of the partitions after the first.
OTHER_PARTITIONS = "other partitions"
CONTROL_NAMES = {
    PLANTED: "made-up features that show the class",
    NOISE: "random numbers",
    OTHER_PARTITIONS: "unchanged signals in other folds",
}
AF_LABEL = "AF"
WITH_AF = "AF annotated"
WITHOUT_AF = "no AF annotated"
NO_DDE = "compare.families lacks dde"
ALL_SITES = "(mean of the sites)"
_TITLES = {
    ALL: "All together",
    LEVEL: "Offset and gain (baseline)",
    COVARIATES: "Covariates and site (baseline)",
}


def compared(present: Container[str]) -> list[str]:
    """The usual families that are ``present``, all of those together, the wide ones, baselines."""
    names = [DDE, *fixed_family_names(), ALL, *WIDE_FAMILIES, LEVEL, COVARIATES]
    return [name for name in names if name in present or name == ALL]


def families_in(cohort: "Cohort") -> list[str]:
    """Those that are ``compared`` in a cohort. One lead gives no family that needs two."""
    return compared({DDE if is_chosen_dde(name) else name for name in cohort.columns})


def features_of(family: str, cohort: "Cohort") -> str:
    """The families that one of ``compared`` stands for, joined by "+"."""
    if family != ALL:
        return family
    own = [name for name in families_in(cohort) if name not in _TITLES]
    # The wide families count only if compare.families names no other.
    return "+".join([name for name in own if name not in WIDE_FAMILIES] or own)


def plus(features: str) -> str:
    """Those, together with the covariates."""
    return f"{features}+{COVARIATES}"


def title(family: str) -> str:
    if family in _TITLES:
        return _TITLES[family]
    (found,) = find_families([family])
    return f"{found.title} (baseline)" if family == BASELINE else found.title
