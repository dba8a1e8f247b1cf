"""The type of the config's ``dde`` section."""

from typing import Annotated

from annotated_types import Ge, Interval

from cardiodyn.pipelines.settings import SearchSettings
from cardiodyn.setting_types import Distinct


class DdeSettings(SearchSettings):
    onset_cohorts: Distinct[str]
    ensemble_size: Annotated[int, Interval(ge=1, le=100)]
    search_people: Annotated[int, Ge(30)] | None
    shuffles: Annotated[int, Interval(ge=0, le=100)]
    shards: Annotated[int, Interval(ge=1, le=1000)]
