"""The controls: what else could explain the scores."""

import numpy as np
import pandas as pd
from matplotlib.ticker import NullLocator

from cardiodyn.pipelines.names import LOGISTIC
from cardiodyn.plots.compare.families import (
    INTERVALS,
    LINEAR_STYLES,
    by_family,
    height_in,
    no_data,
    sample,
)
from cardiodyn.plots.forest import JOINED, legend, mark, points, with_interval
from cardiodyn.plots.style import (
    PURPLE,
    SKY,
    VERMILION,
    Plate,
    letter,
    new_figure,
)
from cardiodyn.studies.compare.design import WITH_AF, WITHOUT_AF, compared, title

_COLUMNS = 4


def controls(shuffled: pd.DataFrame, common_rate: pd.DataFrame, scores: pd.DataFrame) -> Plate:
    if "note" in shuffled:
        return no_data("Shuffled labels, and one sampling rate for all.", shuffled.note.iloc[0])
    figure = new_figure(height_in(shuffled, 0.9, 0.3))
    left, right = figure.subplots(1, 2, sharey=True)
    letter([left, right])
    by_family(left, shuffled, ("mean", "lowest", "highest"))
    true = mark(PURPLE, "x", "True labels (logistic)")
    families = compared(set(shuffled.family))
    rows = shuffled[shuffled.classifier == LOGISTIC].set_index("family").loc[families]
    points(left, range(len(rows)), rows[["true_labels"]], true)
    left.set(title="Labels shuffled between people", xlabel="Held-out κ")
    if "note" in common_rate:
        right.set_axis_off()
        remark = f"b: one sampling rate for all. {common_rate.note.iloc[0]}"
    else:
        by_family(right, common_rate, with_interval("change"))
        rate_hz = common_rate.rate_hz.iloc[0]
        right.set(title=f"Every record through {rate_hz:g} Hz first", xlabel="Change in held-out κ")
        remark = (
            "b: the whole comparison repeated, less the main one, with 95% intervals from "
            "resampling people."
        )
    legend(figure, [*LINEAR_STYLES.values(), true])
    return Plate(
        figure,
        f"a: the mean and the range of {shuffled.shuffles.iloc[0]} shuffles, each with its own "
        f"DDE search and tuning on {shuffled.inner_splits.iloc[0]} inner splits a fold. "
        f"{remark} {sample(scores)}",
    )


def window_length(table: pd.DataFrame, scores: pd.DataFrame) -> Plate:
    if "note" in table:
        return no_data("Accuracy against window length.", table.note.iloc[0])
    families = compared(set(table.family))
    n_rows = -(-len(families) // _COLUMNS)
    figure = new_figure(0.7 + 1.4 * n_rows)
    lengths_s = sorted(table.length_s.unique())
    axes = figure.subplots(n_rows, _COLUMNS, sharex=True, sharey=True, squeeze=False)
    for spare in range(len(families), axes.size):
        axes.flat[spare].set_visible(False)
        axes.flat[spare - _COLUMNS].tick_params(labelbottom=True)
    shifts = np.linspace(0.96, 1.04, len(LINEAR_STYLES))
    for axis, family in zip(axes.flat, families, strict=False):
        for shift, (classifier, style) in zip(shifts, LINEAR_STYLES.items(), strict=True):
            rows = table[(table.family == family) & (table.classifier == classifier)]
            accuracy, joined = rows[with_interval("balanced_accuracy")], style | JOINED
            points(axis, shift * rows.length_s, accuracy, joined, vertical=True)
        axis.set(title=title(family), xscale="log")
        axis.set_xticks(lengths_s, [f"{length_s:g}" for length_s in lengths_s])
        axis.xaxis.set_minor_locator(NullLocator())
        axis.grid(axis="y", color="0.92", linewidth=0.6)
    axes[0, 0].set_ylim(max(0, table.balanced_accuracy_low.min() - 0.03), 1)
    figure.supxlabel("Window length (s)")
    figure.supylabel("Held-out balanced accuracy")
    legend(figure, LINEAR_STYLES.values())
    return Plate(
        figure,
        f"{letter(axes.flat[: len(families)])}Each length keeps the start of the same windows, so "
        "all train on equally many. The DDE search and the tuning are repeated at each. "
        f"{sample(scores)} {INTERVALS}",
    )


def af_rhythm(table: pd.DataFrame, scores: pd.DataFrame) -> Plate:
    if "note" in table:
        return no_data("AF patients' windows with and without AF.", table.note.iloc[0])
    figure = new_figure(height_in(table, 0.9, 0.3))
    styles = {}
    for group, colour, marker in ((WITH_AF, VERMILION, "o"), (WITHOUT_AF, SKY, "s")):
        row = table[table.rhythm == group].iloc[0]
        label = f"{group[0].upper()}{group[1:]}: {row.windows:,} windows of {row.people} people"
        styles[group] = mark(colour, marker, label)
    axes = figure.subplots(1, 2, sharey=True)
    for axis, (classifier, style) in zip(axes, LINEAR_STYLES.items(), strict=True):
        rows = table[table.classifier == classifier]
        by_family(axis, rows, with_interval("recall"), styles, by="rhythm")
        axis.set(title=style["label"], xlabel="Share of windows called AF", xlim=(0, 1))
    legend(figure, styles.values())
    return Plate(
        figure,
        f"{letter(axes)}The AF patients' windows, split by whether the rhythm annotations show "
        "any AF in them. The classifiers are those of the main comparison, which learned both "
        f"kinds as AF. {sample(scores)} {INTERVALS}",
    )
