"""The type of the config's ``dde`` section."""

from typing import Annotated, Literal

from annotated_types import Ge, Interval
from typing_extensions import TypedDict

from cardiodyn.pipelines.settings import Criterion, MaxDelay, SearchSettings
from cardiodyn.setting_types import DISTINCT, Distinct


class ReadingChanges(TypedDict, total=False):
    """Where an alternative reading differs from the study's own."""

    derivative: Literal["averaged", "central", "five-point"]
    max_delay: MaxDelay
    criterion: Criterion


class DdeSettings(SearchSettings):
    onset_cohorts: Distinct[str]
    alternatives: Annotated[list[ReadingChanges], DISTINCT]
    ensemble_size: Annotated[int, Interval(ge=1, le=100)]
    search_people: Annotated[int, Ge(30)] | None
    shuffles: Annotated[int, Interval(ge=0, le=100)]
    shards: Annotated[int, Interval(ge=1, le=1000)]
