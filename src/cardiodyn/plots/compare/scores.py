"""How well each family does, and how much better it can be made to look."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from cardiodyn.features.names import BASELINE, DDE, LEVEL
from cardiodyn.plots.compare.families import (
    CLASSIFIER_STYLES,
    INTERVALS,
    LINEAR_STYLES,
    all_classes,
    by_family,
    height_in,
    no_data,
    sample,
)
from cardiodyn.plots.forest import (
    Style,
    Styles,
    baseline,
    legend,
    mark,
    named_rows,
    points,
    with_interval,
)
from cardiodyn.plots.style import (
    BLACK,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    WIDTH_IN,
    Plate,
    letter,
    new_figure,
    plain,
)
from cardiodyn.plots.tasks import shown_tasks, task_title
from cardiodyn.studies.compare.design import LEVELS, WINDOW, compared, title

_NO_PAPER = "The DDE paper's figures do not apply to this cohort."
_PROTOCOLS: Styles = {
    "published": mark(PURPLE, "|", "Published", markersize=11),
    "paper_way": mark(ORANGE, "s", "The paper's way"),
    "after_selection": mark(SKY, "D", "After selection"),
    "held_out": mark(BLACK, "o", "Held out"),
}


def headline(scores: pd.DataFrame, optimism: pd.DataFrame) -> Plate:
    rows = all_classes(scores)
    published = np.nan if "note" in optimism else optimism.published.iloc[0]
    figure = new_figure(height_in(rows, 0.9, 0.4), reflows=True)
    axis = figure.subplots()
    by_family(axis, rows, with_interval("kappa"), CLASSIFIER_STYLES, decimals=2)
    axis.set_xlim(min(0, rows.kappa_low.min() - 0.02), 1)
    axis.set_xlabel(f"Cohen's κ on held-out people:\n{plain(task_title(rows.task.iloc[0]))}")
    level = rows.kappa[rows.family == LEVEL].max()
    dotted: Style = {"color": GREY, "linestyle": ":"}
    axis.axvline(level, zorder=1, **dotted)
    keys = [*CLASSIFIER_STYLES.values(), dotted | {"label": "Offset and gain, at their best"}]
    remark = _NO_PAPER
    if not np.isnan(published):
        line: Style = {"color": PURPLE, "linestyle": "--"}
        axis.axvline(published, **line)
        keys.append(line | {"label": f"DDE paper: {published:g}, with its training people"})
        remark = "The paper's figure is for its own, day-long records."
    legend(figure, keys, columns=2)
    return Plate(
        figure,
        "Kappa per window of every family of features; 0 is chance. Offset and gain are each "
        f"lead's raw median and standard deviation. {sample(scores, averaged=True)} The DDE "
        f"search, the scaling and the tuning see only a fold's training people. {INTERVALS} "
        f"{remark}",
    )


def against_baseline(differences: pd.DataFrame, scores: pd.DataFrame) -> Plate:
    if BASELINE not in set(scores.family):
        return no_data(
            "Each family's gain over HRV.", "Does not apply: compare.families lacks hrv."
        )
    figure = new_figure(height_in(scores, 0.7, 0.3))
    axes = figure.subplots(1, 2, sharex=True, sharey=True)
    for axis, level in zip(axes, LEVELS, strict=True):
        rows = all_classes(differences, level)
        others = rows[(rows.less == BASELINE) & (rows.family != BASELINE)]
        by_family(axis, others, with_interval("kappa"), CLASSIFIER_STYLES)
        axis.set(title=f"Per {level}", xlabel="κ less that of heart-rate variability")
    legend(figure, CLASSIFIER_STYLES.values())
    return Plate(
        figure,
        f"{letter(axes)}Each family's gain over plain HRV with the same classifier. "
        f"{sample(scores, averaged=True)} {INTERVALS} Both sides of a difference are scored on "
        "the same resamples. A person's class comes from the mean of their windows' outputs.",
    )


def all_tasks(scores: pd.DataFrame) -> Plate:
    rows, tasks = scores[scores.level == WINDOW], shown_tasks(scores.task)
    names = [task_title(name) for name in tasks.names]
    families = compared(set(scores.family))
    figure = new_figure(1.7 + 0.42 * len(names), _width_in(names))
    axes = figure.subplots(2, 1, sharex=True)
    for axis, (classifier, style) in zip(axes, LINEAR_STYLES.items(), strict=True):
        grid = rows[rows.classifier == classifier].pivot(index="task", columns="family")["kappa"]
        kappas = grid.reindex(index=tasks.names, columns=families).to_numpy()
        axis.imshow(kappas, "Greys", vmin=0, vmax=2, aspect="auto")
        for row, column in np.argwhere(np.isfinite(kappas)):
            value = kappas[row, column]
            weight = "bold" if value == np.nanmax(kappas[row]) else "normal"
            text = f"{value:.2f}".replace("-", "−")
            axis.text(column, row, text, weight=weight, size="small", ha="center", va="center")
        titles = [title(family) for family in families]
        axis.set_xticks(range(len(titles)), titles, rotation=40, ha="right", rotation_mode="anchor")
        axis.set_yticks(range(len(names)), map(plain, names))
        axis.set_title(style["label"])
        axis.tick_params(length=0)
        axis.spines[:].set_visible(False)
    return Plate(
        figure,
        f"{letter(axes)}Held-out kappa per window in every task, each with its own search and "
        "tuning. Darker is higher, and a row's highest is bold; scores.tsv has the intervals. A "
        "task of two sides uses only their people, and one partition. "
        f"{sample(scores, averaged=True)}" + tasks.remark("scores.tsv"),
    )


def optimism(table: pd.DataFrame, scores: pd.DataFrame) -> Plate:
    if "note" in table:
        return no_data("Three ways of scoring.", table.note.iloc[0])
    tasks = shown_tasks(table.task)
    by_task = table[(table.family == DDE) & table.task.isin(tasks.names)]
    first_task = table[table.task == table.task.iloc[0]]
    names = by_task.task.map(task_title).tolist()
    figure = new_figure(1.1 + 0.24 * max(len(by_task), len(first_task)), _width_in(names))
    left, right = figure.subplots(1, 2, sharex=True)
    _protocols(left, by_task, names, "DDE, by task")
    _protocols(right, first_task, first_task.family.map(title).tolist(), "All classes, by family")
    applies = table.published.notna().any()
    legend(figure, [style for name, style in _PROTOCOLS.items() if applies or name != "published"])
    return Plate(
        figure,
        f"{letter([left, right])}The least-squares classifier, scored three ways. The paper's way "
        "applies the mean weights of all splits to all windows. After selection tests each "
        "split's other people, but they helped to choose the DDE and the wavelet's scales. Held "
        "out repeats those choices without them. The other families have no such choice. "
        f"{sample(scores, averaged=True)} "
        f"{INTERVALS}" + ("" if applies else f" {_NO_PAPER}") + tasks.remark("optimism.tsv"),
    )


def _width_in(names: list[str]) -> float:
    """Wider for users' long class names, which would otherwise squeeze the panels."""
    return WIDTH_IN + 0.06 * max(0, max(map(len, names), default=0) - 16)


def _protocols(axis: Axes, rows: pd.DataFrame, names: list[str], heading: str) -> None:
    named_rows(axis, [plain(name) for name in names] or [""])
    baseline(axis, 0)
    for (protocol, style), offset in zip(_PROTOCOLS.items(), (0, -0.2, 0.2, 0), strict=True):
        interval = ["nested_low", "nested_high"] if protocol == "held_out" else []
        points(axis, np.arange(len(rows)) + offset, rows[[protocol, *interval]], style)
    axis.set(title=heading, xlabel="κ per window")
    axis.locator_params("x", nbins=5)
