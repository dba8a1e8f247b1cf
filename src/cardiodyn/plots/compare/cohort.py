"""The figures of a user's cohort: each family's ROC area, and calibration."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cardiodyn.pipelines.names import BOOSTING, LOGISTIC
from cardiodyn.plots.compare.families import CLASSIFIER_STYLES, INTERVALS, height_in
from cardiodyn.plots.forest import JOINED, baseline, forest, legend, mark, points, with_interval
from cardiodyn.plots.style import (
    BLACK,
    GREY,
    LOOK,
    MOST_CLASSES,
    PURPLE,
    Plate,
    first_of,
    letter,
    new_figure,
    plain,
    short,
)
from cardiodyn.plots.tasks import task_title
from cardiodyn.records.covariates import COVARIATES
from cardiodyn.studies.compare.design import ALL, compared, title

_COLUMNS = 3


def areas(alone: pd.DataFrame, added: pd.DataFrame) -> Plate:
    styles, table = {"alone": mark(BLACK, "o", "Alone")}, alone.assign(way="alone")
    remark = ""
    if "note" not in added:
        styles["added"] = mark(PURPLE, "s", "With the covariates and the site")
        table = pd.concat([table, added[added.family != COVARIATES].assign(way="added")])
        remark = " The dashed line is the covariates and the site alone."
    tasks = list(dict.fromkeys(alone.task))
    shown = tasks[:MOST_CLASSES]
    figure, axes = _panels(len(shown), height_in(alone, 0.6, 0.12 + 0.07 * len(styles)))
    titles = {family: title(family) for family in compared(set(alone.family))}
    for axis, task in zip(axes, shown, strict=True):
        rows = table[table.task == task]
        forest(axis, rows, with_interval("area"), ("family", titles), ("way", styles))
        baseline(axis, 0.5)
        for area in rows.area[rows.family == COVARIATES]:
            baseline(axis, area, "--")
        axis.set(title=plain(task_title(task)), xlabel="Held-out ROC area")
        axis.set_xlim(min(0.45, table.area_low.min() - 0.02), 1)
    if len(styles) > 1:
        legend(figure, styles.values())
    return Plate(
        figure,
        f"{letter(axes)}Each family with logistic regression, in {alone.windows.iloc[0]:,} "
        f"windows of {alone.people.iloc[0]:,} held-out people. 0.5 is chance.{remark} {INTERVALS}"
        + first_of(len(shown), len(tasks), "tasks", "areas.tsv"),
    )


def calibration(table: pd.DataFrame) -> Plate:
    labels = list(dict.fromkeys(table.label))
    shown = labels[:MOST_CLASSES]
    figure, axes = _panels(len(shown), 2.6)
    styles = {name: CLASSIFIER_STYLES[name] for name in (LOGISTIC, BOOSTING)}
    for axis, label in zip(axes, shown, strict=True):
        axis.plot([0, 1], [0, 1], color=GREY, linewidth=0.6)
        own = table[(table.label == label) & (table.family == ALL)]
        for classifier, style in styles.items():
            rows = own[own.classifier == classifier]
            observed = rows[with_interval("observed")]
            points(axis, rows.mean_score, observed, style | JOINED, vertical=True)
        axis.set(title=plain(short(label)), xlim=(0, 1), ylim=(0, 1), aspect="equal")
        axis.set(xlabel="Held-out score", ylabel="Share that are of the class")
    legend(figure, styles.values())
    return Plate(
        figure,
        f"{letter(axes)}All families together, in bins of equally many windows. A score that can "
        "be read as a probability lies on the diagonal. Logistic regression is trained as if the "
        "classes were equally common, and is drawn so; boosting follows their shares here. "
        f"{INTERVALS}" + first_of(len(shown), len(labels), "classes", "calibration.tsv"),
    )


def _panels(count: int, row_in: float) -> tuple[Figure, list[Axes]]:
    columns = 1 if LOOK.is_narrow else min(count, _COLUMNS)
    n_rows = -(-count // columns)
    figure = new_figure(0.3 + n_rows * row_in, reflows=True)
    axes = figure.subplots(n_rows, columns, sharey=True, squeeze=False)
    for spare in axes.flat[count:]:
        spare.set_visible(False)
    return figure, list(axes.flat[:count])
