"""What the figures with a row for each family share: styles, rows and captions."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes

from cardiodyn.pipelines.names import BOOSTING, LEAST_SQUARES, LOGISTIC
from cardiodyn.plots.forest import Styles, baseline, forest, mark
from cardiodyn.plots.style import (
    BLACK,
    GREY,
    ORANGE,
    SKY,
    Plate,
    new_figure,
)
from cardiodyn.plots.tasks import task_title
from cardiodyn.studies.compare.design import WINDOW, compared, title

# Blue, vermilion and green stand for the classes, so they are not used here.
LINEAR_STYLES: Styles = {
    LOGISTIC: mark(BLACK, "o", "Regularised logistic"),
    LEAST_SQUARES: mark(ORANGE, "s", "Least squares (the paper's)"),
}
CLASSIFIER_STYLES: Styles = {BOOSTING: mark(SKY, "D", "Gradient boosting"), **LINEAR_STYLES}
INTERVALS = "Bars are 95% intervals from resampling people."


def height_in(table: pd.DataFrame, rest_in: float, row_in: float) -> float:
    """The height of a figure with a row for each of the table's families."""
    return rest_in + row_in * max(len(compared(set(table.family))), 5)


def by_family(
    axis: Axes,
    table: pd.DataFrame,
    columns: Sequence[str],
    styles: Styles = LINEAR_STYLES,
    by: str = "classifier",
    decimals: int | None = None,
) -> None:
    """A forest with a row for each of the table's families, and a line at 0."""
    titles = {family: title(family) for family in compared(set(table.family))}
    forest(axis, table, columns, ("family", titles), (by, styles), decimals=decimals)
    baseline(axis, 0)


def no_data(subject: str, note: str) -> Plate:
    """Stands in for a figure that this cohort cannot fill."""
    figure = new_figure(0.7)
    figure.text(0.5, 0.5, note, ha="center", va="center", color=GREY, parse_math=False)
    return Plate(figure, f"{subject} {note}")


def all_classes(table: pd.DataFrame, level: str = WINDOW) -> pd.DataFrame:
    """The rows of the first task, which tells all classes apart."""
    return table[(table.task == table.task.iloc[0]) & (table.level == level)]


def sample(scores: pd.DataFrame, averaged: bool = False) -> str:
    """With ``averaged``, the figure shows the mean of the partitions, and otherwise the first."""
    row = scores.iloc[0]
    folds = "each held out once"
    if row.partitions > 1:
        which = f"mean of {row.partitions} partitions" if averaged else "first partition"
        folds = f"held out in turn ({which} into folds)"
    return f"{task_title(row.task)}: {row.windows:,} windows of {row.people} people, {folds}."
