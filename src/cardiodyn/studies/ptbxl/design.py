"""What the study compares. It was all fixed before any of these pipelines was scored on fold 10."""

from cardiodyn.comparison.planted import NOISE, PLANTED
from cardiodyn.features.names import BANK, DDE, LEVEL, MEDIAN_BEAT, METHODS
from cardiodyn.features.registry import find_families, fixed_family_names
from cardiodyn.pipelines.names import BOOSTING, LOGISTIC
from cardiodyn.records.covariates import COVARIATES

# The published benchmark's split, and its best network's mean ROC area on an earlier version.
TUNING_FOLD, TEST_FOLD = "9", "10"
BEST_NETWORK = 0.930
# The `label` of the mean of the classes' ROC areas.
MEAN = "mean"

# A pipeline is a set of features, which is its families joined by "+", and a classifier.
Pair = tuple[str, str]
ALL = "+".join([DDE, *fixed_family_names()])
ALONE = (NOISE, COVARIATES, LEVEL, DDE, *fixed_family_names(), ALL, MEDIAN_BEAT, BANK)
ADDED = tuple(f"{MEDIAN_BEAT}+{name}" for name in (NOISE, *METHODS, BANK))
# The pipelines that are trained, by the names of the jobs that take them.
JOBS = {
    "linear": [(name, LOGISTIC) for name in (*ALONE, PLANTED)],
    "boosted": [(name, BOOSTING) for name in ALONE if name != BANK],
    "bank": [(BANK, BOOSTING)],
    "added": [(name, BOOSTING) for name in ADDED[:-1]],
    "bank_added": [(ADDED[-1], BOOSTING)],
}

# The final pipelines. A combined one takes the mean of its members' log odds.
COMBINED = "combined"
LINEAR, ANY, WITH_BEAT = FINAL = ((BANK, LOGISTIC), (BANK, COMBINED), (ADDED[-1], COMBINED))
MEMBERS = {
    ANY: [LINEAR, (BANK, BOOSTING)],
    WITH_BEAT: [LINEAR, (BANK, BOOSTING), (MEDIAN_BEAT, BOOSTING)],
}
# Its scores are those that benchmarks/dde_bank.py stored.
MINIROCKET = ("minirocket", "ridge")

# Kinds of bank. A plain one sees the leads as they are, and not through the soft steps.
USUAL, LINEAR_TERMS, OWN_LEAD, PLAIN, PLAIN_LINEAR = KINDS = (
    "usual",
    "linear_terms",
    "own_lead",
    "plain",
    "plain_linear_terms",
)
# Each pair differs in one thing, which the first has and the second lacks.
CONTRASTS = {
    (PLAIN, PLAIN_LINEAR): "Nonlinear terms on plain leads",
    (USUAL, LINEAR_TERMS): "Nonlinear terms beside the views",
    (USUAL, PLAIN): "The views",
    (USUAL, OWN_LEAD): "Terms from other leads",
}
SIZES = (1, 3, 10, 30, 100, 300, 600, 1200)
# Bands of a DDE's longest delay end at these.
DELAY_BANDS_MS = (20, 50, 110, 230, 450)

_TITLES = {
    NOISE: "Random numbers",
    PLANTED: "Made-up features that show the class",
    COVARIATES: "Age, sex and device",
    LEVEL: "Offset and gain",
    DDE: "The search's one DDE",
    ALL: "All of the above families",
    MINIROCKET[0]: "MiniRocket",
}


def title(features: str) -> str:
    if features in _TITLES:
        return _TITLES[features]
    if "+" in features:
        return " + ".join(map(title, features.split("+")))
    (family,) = find_families([features])
    return family.title
