"""What is compared, and the claims' criteria. They were fixed before any outer score was seen."""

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


def compared() -> list[str]:
    """Every family of the registry, and then all of them together."""
    return [DDE, *fixed_family_names(), ALL]


def pipelines() -> list[Pipeline]:
    """Stored outputs are in this order."""
    return list(product(compared(), CLASSIFIERS))


def boosted_pipelines() -> list[Pipeline]:
    return [(family, BOOSTING) for family in compared()]


def title(family: str) -> str:
    if family == ALL:
        return "All together"
    (found,) = find_families([family])
    return f"{found.title} (baseline)" if family == BASELINE else found.title
