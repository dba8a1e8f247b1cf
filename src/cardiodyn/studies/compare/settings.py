"""The type of the config's ``compare`` section."""

from typing import TypedDict


class LogisticSettings(TypedDict):
    costs: list[float]
    inner_splits: int


class ShuffleSettings(TypedDict):
    count: int
    inner_splits: int


class CompareSettings(TypedDict):
    partitions: int
    logistic: LogisticSettings
    shuffles: ShuffleSettings
    common_rate_hz: int
    lengths_s: list[int]
    shards: int
