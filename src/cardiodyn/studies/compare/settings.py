"""The type of the config's ``compare`` section."""

from typing import Annotated

from annotated_types import Interval
from typing_extensions import TypedDict

from cardiodyn.pipelines.settings import LogisticSettings
from cardiodyn.setting_types import DISTINCT, Distinct


class ShuffleSettings(TypedDict):
    count: Annotated[int, Interval(ge=2, le=1000)]
    inner_splits: Annotated[int, Interval(ge=1, le=10_000)]


class CompareSettings(TypedDict):
    families: Distinct[str] | None
    use_size: bool
    controls: bool
    partitions: Annotated[int, Interval(ge=1, le=100)]
    logistic: LogisticSettings
    shuffles: ShuffleSettings
    common_rate_hz: Annotated[int, Interval(ge=50, le=2000)]
    lengths_s: Annotated[list[Annotated[int, Interval(ge=10, le=3600)]], DISTINCT]
    shards: Annotated[int, Interval(ge=1, le=1000)]
