"""The type of the config's ``ptbxl`` section."""

from typing import Annotated

from annotated_types import Ge, Interval
from typing_extensions import TypedDict

from cardiodyn.pipelines.settings import Costs
from cardiodyn.setting_types import Count


class PtbxlSettings(TypedDict):
    last_record: Count | None
    search_people: Annotated[int, Ge(30)]
    costs: Costs
    banks: Annotated[int, Interval(ge=1, le=5)]
    bootstrap: Annotated[int, Interval(ge=100, le=10_000)]
    shards: Annotated[int, Interval(ge=1, le=100)]
