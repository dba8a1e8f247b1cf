"""The type of the config's ``dde`` section."""

from typing import TypedDict


class SearchSettings(TypedDict):
    """What bears on a search's result."""

    models: str
    max_delay: int
    criterion: str


class DdeSettings(SearchSettings):
    onset_cohorts: list[str]
    ensemble_size: int
    shuffles: int
    shards: int
