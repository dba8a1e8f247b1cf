"""What the study compares, and its names in tables and figures.

It was fixed before any score over all the recordings was seen, but for the control of random
numbers, the ensemble of DDEs, the choice of the wavelet's scales, the bank and the long delays.
"""

from cardiodyn.comparison.planted import NOISE
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.features.names import BANK, BASELINE, CONVENTIONAL_FAMILIES, LEVEL, METHODS
from cardiodyn.features.registry import find_families, fixed_family_names
from cardiodyn.models.labels import LABELS
from cardiodyn.pipelines.names import BOOSTING, LOGISTIC, is_tried

FOUR_CLASSES, AF_OR_NORMAL = tasks(LABELS)[:2]
# The mean F1 of the Challenge's best entry, on a hidden test set.
BEST_ENTRY = 0.831

# A set of features is the names of its families, joined by "+".
ALL_METHODS = "+".join(METHODS)
CONVENTIONAL = "+".join(CONVENTIONAL_FAMILIES)
EVERYTHING = f"{CONVENTIONAL}+{ALL_METHODS}"
# The `features` of the trivial baseline, which calls every recording normal.
NO_FEATURES = "none"
# The pipeline that was named in advance: the best of them all would be a selection on test people.
PRIMARY = (CONVENTIONAL, BOOSTING)

# The DDE that a search at this rate chooses. Its 50 delays reach 2 s, and so span an RR interval.
SLOW_DDE, SLOW_HZ = "slow_dde", 25
SLOW = (SLOW_DDE, f"{CONVENTIONAL}+{SLOW_DDE}")

ALONE = (NOISE, LEVEL, *METHODS, ALL_METHODS, BANK, BASELINE, *CONVENTIONAL_FAMILIES, CONVENTIONAL)
ADDED_NOISE = f"{CONVENTIONAL}+{NOISE}"
ADDED = (ADDED_NOISE, *(f"{CONVENTIONAL}+{method}" for method in METHODS), EVERYTHING)
ADDED += (f"{CONVENTIONAL}+{BANK}",)
FAMILIES = [*fixed_family_names(), BANK]
CLASSIFIERS = (LOGISTIC, BOOSTING)
# The tasks and the sets of features, by the names of the jobs that take them.
TASKS = {"classes": FOUR_CLASSES, "af": AF_OR_NORMAL}
GROUPS = {"alone": ALONE, "added": ADDED, "slow": SLOW}
# As tables and figures show them.
SHOWN_ALONE, SHOWN_ADDED = (*ALONE[:3], SLOW[0], *ALONE[3:]), (*ADDED[:2], SLOW[1], *ADDED[2:])

# The protocols of primary.tsv.
CROSS_VALIDATED = "cross-validated, all recordings"
SET_ASIDE = "trained on four fifths, tested on the fifth set aside"
SHUFFLED = "cross-validated, labels shuffled"
MADE_UP = "cross-validated, on made-up features that show the class"

ALL_DATABASES = "all"
# The windows of each kind that a person needs, to be compared with themselves.
MIN_WINDOWS_WITHIN = 3
FROM_CHALLENGE = "the Challenge"
FROM_OTHERS = "the other people"

_TITLES = {
    NO_FEATURES: "Always normal",
    NOISE: "Random numbers",
    SLOW_DDE: "DDE with long delays",
    LEVEL: "Offset and gain",
    ALL_METHODS: "The five methods together",
    CONVENTIONAL: "Conventional",
    EVERYTHING: "Conventional + the five methods",
}


def best_classifier(features: str) -> str:
    """The one by which a set of features is judged: boosting, if that is tried on it."""
    return BOOSTING if is_tried(features, BOOSTING) else LOGISTIC


def title(features: str) -> str:
    if features in _TITLES:
        return _TITLES[features]
    if features.startswith(f"{CONVENTIONAL}+"):
        return f"{title(CONVENTIONAL)} + {title(features.removeprefix(f'{CONVENTIONAL}+'))}"
    (family,) = find_families([features])
    return family.title
