"""The type of the config's ``rhythm`` section."""

from typing import TypedDict

from cardiodyn.evaluation.plan import ValidationSettings
from cardiodyn.studies.compare.settings import LogisticSettings


class RhythmSettings(TypedDict):
    validation: ValidationSettings
    logistic: LogisticSettings
    training_shares: list[float]
    transfer_cohort: str
    window_s: float
    simulated_recordings: int
    shards: int
