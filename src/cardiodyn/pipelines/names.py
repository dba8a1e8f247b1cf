"""The classifiers' names in tables. They stand apart, so that figures load no scikit-learn."""

from cardiodyn.features.names import WIDE_FAMILIES

LEAST_SQUARES, LOGISTIC, BOOSTING = "least squares", "logistic", "boosting"


def is_tried(features: str, classifier: str) -> bool:
    """A wide family needs a penalty, which least squares lacks, and is too costly to boost often.

    ``features`` names one family, or several joined by "+".
    """
    return classifier == LOGISTIC or set(features.split("+")).isdisjoint(WIDE_FAMILIES)
