"""The types of the pipelines' settings. They stand apart, and so need no scikit-learn."""

from typing import Annotated, Literal

from annotated_types import Interval
from typing_extensions import TypedDict

from cardiodyn.setting_types import Count, Distinct, NonNegative

Costs = Distinct[Annotated[float, Interval(ge=1e-6, le=1000)]]
MaxDelay = Annotated[int, Interval(ge=2, le=200)]
Criterion = Literal["mean", "minimum"]


class BoostingSettings(TypedDict):
    """Each round adds a tree for each class. ``column_share`` is what a split may choose from."""

    rounds: Annotated[int, Interval(ge=1, le=10_000)]
    learning_rate: Annotated[float, Interval(gt=0, le=1)]
    leaves: Annotated[int, Interval(ge=2, le=1000)]
    rows_per_leaf: Count
    l2_penalty: NonNegative
    column_share: Annotated[float, Interval(gt=0, le=1)]


class LogisticSettings(TypedDict):
    costs: Costs
    inner_splits: Annotated[int, Interval(ge=1, le=10_000)]


class SearchSettings(TypedDict):
    """What bears on a search's result."""

    models: Literal["paper", "all"] | Distinct[Annotated[int, Interval(ge=1, le=70)]]
    max_delay: MaxDelay
    criterion: Criterion
