"""The `bispectrum` section of config.yaml, which explains each key."""

from typing import TypedDict


class ReadingOptions(TypedDict):
    """The values to try for each choice that the paper leaves open."""

    segment_s: list[float]
    leads: list[str]
    scaling: list[str]
    activation: list[str]
    n_hidden: list[int]


class AnnSettings(TypedDict):
    n_hidden: int
    iterations: int


class SvmSettings(TypedDict):
    c: float


class ExperimentSettings(TypedDict):
    readings: ReadingOptions
    repeats: int
    inner_folds: int
    ann: AnnSettings
    svm: SvmSettings


class BispectrumSettings(ExperimentSettings):
    af_cohort: str
    normal_cohort: str
    fs_hz: float
    recording_s: float
    episodes_s: list[float]
    overlap: float
    window: str
    shuffles: int


def experiment_settings(settings: BispectrumSettings) -> ExperimentSettings:
    return {
        "readings": settings["readings"],
        "repeats": settings["repeats"],
        "inner_folds": settings["inner_folds"],
        "ann": settings["ann"],
        "svm": settings["svm"],
    }
