"""The `ordinal` section of config.yaml, which explains each key."""

from typing import TypedDict


class FilterSettings(TypedDict):
    """Keyword arguments of `cardiodyn.hrv.intervals.remove_artefacts`."""

    shortest_s: float
    longest_s: float
    tolerance: float
    neighbours: int


class RrSettings(TypedDict):
    gap_s: float
    common_grid_hz: float
    filter: FilterSettings
    lags: list[int]
    lengths: list[int]
    shannon_bin_s: float
    tie_draws: int


class OnsetSettings(TypedDict):
    """How the ECG is measured around an onset of fibrillation."""

    window_s: float
    length: int
    lag_s: float
    around_s: float


class EcgSettings(OnsetSettings):
    cohort: str


class VfSettings(TypedDict):
    cohort: str
    around_s: float


class RoesslerSettings(TypedDict):
    detuning: float
    max_coupling: float
    n_couplings: int
    runs: int
    n_samples: int
    length: int
    lag: int
    horizons: list[int]


class OrdinalSettings(TypedDict):
    cohort: str
    transfer_cohorts: list[str]
    rr: RrSettings
    pairs: list[list[str]]
    svm_penalty: float
    shuffles: int
    ecg: EcgSettings
    vf: VfSettings
    roessler: RoesslerSettings
