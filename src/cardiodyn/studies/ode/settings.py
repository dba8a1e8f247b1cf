"""The `ode` section of config.yaml, which explains each key, and the checks beyond its schema."""

from typing import TypedDict

from cardiodyn.errors import InputError, suggest
from cardiodyn.records.cohort_table import CohortTable


class LabelSettings(TypedDict):
    lead: str
    normal_symbols: list[str]


class ReadingSettings(TypedDict):
    """The filter and the beat window, which the paper leaves open."""

    filter: str
    band_hz: list[float]
    order: int
    window_s: list[float]


class ReadingChanges(TypedDict, total=False):
    """Where an alternative reading differs from the study's own."""

    filter: str
    band_hz: list[float]
    order: int
    window_s: list[float]


class FittingSettings(TypedDict):
    """Keyword arguments of `cardiodyn.ode.fit`."""

    knot_spacing_s: float
    stiffness_s: float
    tolerance: float
    max_rounds: int


class ClassifierSettings(TypedDict):
    folds: int
    training_beats_per_person: int
    svm_cost: float
    components: int
    hidden_units: int
    network_iterations: int


class ExampleSettings(TypedDict):
    record: str
    normal: int
    abnormal: int
    response_s: float
    half_windows_s: list[float]


class OdeSettings(TypedDict):
    cohort: str
    labels: LabelSettings
    reading: ReadingSettings
    fitting: FittingSettings
    traced_beats: int
    classifiers: ClassifierSettings
    examples: ExampleSettings
    alternatives: list[ReadingChanges]


def all_readings(
    reading: ReadingSettings, alternatives: list[ReadingChanges]
) -> list[ReadingSettings]:
    """The study's own reading, and then each alternative in full."""
    readings = [reading]
    for changes in alternatives:
        readings.append({**reading, **changes})
    return readings


def check_settings(settings: OdeSettings, cohort: CohortTable) -> None:
    if len({row.subject for row in cohort.table}) < 2:
        raise InputError(f"{cohort.path}: has one person, so nobody can be held out. Add another.")
    record = settings["examples"]["record"]
    if record not in cohort.keys:
        raise InputError(
            f"config: ode.examples.record is '{record}', which {cohort.path} does not list. "
            f"{suggest(record, cohort.keys)}"
        )
    for reading in all_readings(settings["reading"], settings["alternatives"]):
        band_hz = reading["band_hz"]
        if band_hz[0] >= band_hz[1]:
            raise InputError(f"config: ode has a band_hz of {band_hz}. Give the lower edge first.")
