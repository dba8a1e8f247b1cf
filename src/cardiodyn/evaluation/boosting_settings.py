"""The type of the config's ``boosting`` section, apart so that it needs no scikit-learn."""

from typing import TypedDict


class BoostingSettings(TypedDict):
    """Each round adds a tree for each class. ``column_share`` is what a split may choose from."""

    rounds: int
    learning_rate: float
    leaves: int
    rows_per_leaf: int
    l2_penalty: float
    column_share: float
