"""The names of sets of features, as tables and figures show them."""

from cardiodyn.features.registry import find_families
from cardiodyn.studies.compare.planted import NOISE
from cardiodyn.studies.rhythm.design import ALL_METHODS, CONVENTIONAL, EVERYTHING, LEVEL

# The `features` of the trivial baseline, which calls every recording normal.
NO_FEATURES = "none"

_TITLES = {
    NO_FEATURES: "Always normal",
    NOISE: "Random numbers",
    LEVEL: "Offset and gain",
    ALL_METHODS: "The five methods together",
    CONVENTIONAL: "Conventional",
    EVERYTHING: "Conventional + the five methods",
}


def title(features: str) -> str:
    if features in _TITLES:
        return _TITLES[features]
    if features.startswith(f"{CONVENTIONAL}+"):
        return f"{title(CONVENTIONAL)} + {title(features.removeprefix(f'{CONVENTIONAL}+'))}"
    (family,) = find_families([features])
    return family.title
