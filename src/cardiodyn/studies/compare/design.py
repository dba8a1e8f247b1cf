"""What is compared, and the claims' criteria. They were fixed before any outer score was seen."""

from collections.abc import Container
from itertools import product

from cardiodyn.features.registry import find_families, fixed_family_names

DDE = "dde"
ALL = "all"
BASELINE = "hrv"
LEAST_SQUARES, LOGISTIC = CLASSIFIERS = ("least squares", "logistic")
# It costs far more than those two, so it takes part only in the main comparison of all classes.
BOOSTING = "boosting"
# A family, or several joined by "+", and a classifier.
Pipeline = tuple[str, str]
# The one that is held to the goal: the best of them all would be another selection on test people.
PRIMARY = (ALL, LOGISTIC)
PAPER_PIPELINE = (DDE, LEAST_SQUARES)
WINDOW, PERSON = LEVELS = ("window", "person")

# A kappa, or a loss of kappa, below this counts as none.
NEGLIGIBLE = 0.1
# The sensitivity and the precision that the beat detector should reach.
DETECTOR_GOAL = 0.99
AF_LABEL = "AF"
WITH_AF = "AF annotated"
WITHOUT_AF = "no AF annotated"


def compared(present: Container[str] | None = None) -> list[str]:
    """Every family of the registry, and then all of them together.

    ``present`` names the families that a cohort has. With one lead it lacks those that need two.
    """
    fixed = [name for name in fixed_family_names() if present is None or name in present]
    return [DDE, *fixed, ALL]


def pipelines(present: Container[str] | None = None) -> list[Pipeline]:
    """Stored outputs are in this order."""
    return list(product(compared(present), CLASSIFIERS))


def boosted_pipelines(present: Container[str] | None = None) -> list[Pipeline]:
    return [(family, BOOSTING) for family in compared(present)]


def title(family: str) -> str:
    if family == ALL:
        return "All together"
    (found,) = find_families([family])
    return f"{found.title} (baseline)" if family == BASELINE else found.title
