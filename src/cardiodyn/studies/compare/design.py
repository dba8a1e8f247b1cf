"""What is compared, and the claims' criteria. They were fixed before any outer score was seen."""

from itertools import product

from cardiodyn.features.registry import fixed_family_names

DDE, ALL, BASELINE = "dde", "all", "hrv"
COMPARED = (DDE, *fixed_family_names(), ALL)
LEAST_SQUARES, LOGISTIC = CLASSIFIERS = ("least squares", "logistic")
# A pipeline is a family and a classifier. Stored outputs are in this order.
PIPELINES = tuple(product(COMPARED, CLASSIFIERS))
# The one that is held to the goal: the best of sixteen would be another selection on test people.
PRIMARY = (ALL, LOGISTIC)
PAPER_PIPELINE = (DDE, LEAST_SQUARES)
WINDOW, PERSON = LEVELS = ("window", "person")
TITLES = {
    DDE: "DDE",
    "ode": "ODE",
    "ordinal_rr": "Ordinal, RR",
    "ordinal_ecg": "Ordinal, waveform",
    "bispectrum": "Bispectrum",
    "wavelet": "Wavelet",
    BASELINE: "HRV (baseline)",
    ALL: "All together",
}

# A kappa, or a loss of kappa, below this counts as none.
NEGLIGIBLE = 0.1
# The sensitivity and the precision that the beat detector should reach.
DETECTOR_GOAL = 0.99
AF_LABEL = "AF"
WITH_AF, WITHOUT_AF = "AF annotated", "no AF annotated"
