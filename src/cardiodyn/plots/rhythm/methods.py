"""The sets of features side by side."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from cardiodyn.plots.compare.ensembles import SUBJECT, ensemble_figure, recurrence_caption
from cardiodyn.plots.compare.families import CLASSIFIER_STYLES, no_data
from cardiodyn.plots.forest import Styles, baseline, forest, legend, mark, with_interval
from cardiodyn.plots.style import (
    BLACK,
    LOOK,
    ORANGE,
    PURPLE,
    Plate,
    letter,
    new_figure,
    side_by_side,
)
from cardiodyn.studies.rhythm.design import (
    AF_OR_NORMAL,
    ALL_DATABASES,
    ALONE,
    BEST_ENTRY,
    CLASSIFIERS,
    CONVENTIONAL,
    FROM_CHALLENGE,
    FROM_OTHERS,
    NO_FEATURES,
    SHOWN_ADDED,
    SHOWN_ALONE,
    title,
)

_STYLES: Styles = {name: CLASSIFIER_STYLES[name] for name in reversed(CLASSIFIERS)}
_CONVENTIONAL = "Conventional is irregularity and beat shape together."


def methods(scores: pd.DataFrame, transfer: pd.DataFrame) -> Plate:
    trivial = scores[scores.features == NO_FEATURES].iloc[0]
    pooled = (transfer.database == ALL_DATABASES) & (transfer.task == AF_OR_NORMAL.name)
    sizes = transfer[pooled].iloc[0]
    figure, (left, middle, right) = side_by_side(3, 3.7 if LOOK.is_narrow else 5.1, sharey=True)
    letter([left, middle, right])
    _rows(left, scores, SHOWN_ALONE, "mean_f1", trivial.mean_f1)
    left.set(title="One recorder:\nfour classes", xlabel="Mean F1 of normal,\nAF and other")
    left.set_xlim(0.2, 1)
    _rows(middle, scores, SHOWN_ALONE, "af_area", 0.5)
    middle.set(title="One recorder:\nAF or normal", xlabel="ROC area")
    _rows(right, transfer[pooled], SHOWN_ALONE, "area", 0.5)
    right.set(title="Other databases:\nAF or sinus", xlabel="ROC area")
    for axis in (middle, right):
        axis.set_xlim(min(0.45, transfer[pooled].area_low.min() - 0.02), 1.01)
    legend(figure, _STYLES.values())
    return Plate(
        figure,
        f"a, b: {trivial.recordings:,} recordings, each held out from the classifier "
        "and the DDE search. c: the classifiers of b, trained on all those recordings and "
        f"then frozen, on {sizes.af_windows:,} AF and {sizes.sinus_windows:,} sinus windows of "
        f"{sizes.people} people from other recorders. Bars are 95% intervals from resampling "
        f"recordings or people. The grey line is the trivial baseline. {_CONVENTIONAL} The bank is "
        "not boosted, and the long delays were not tried on other databases.",
    )


def added(differences: pd.DataFrame, scores: pd.DataFrame) -> Plate:
    figure = new_figure(3.6)
    rows = differences[differences.less == CONVENTIONAL]
    left, right = figure.subplots(1, 2, sharey=True)
    _rows(left, rows, SHOWN_ADDED, "mean_f1", 0)
    left.set(title="Four classes", xlabel="Gain in mean F1")
    _rows(right, rows, SHOWN_ADDED, "af_kappa", 0)
    right.set(title="AF or normal", xlabel="Gain in κ")
    legend(figure, _STYLES.values())
    return Plate(
        figure,
        f"{letter([left, right])}What each method adds to the conventional features, with the same "
        f"classifier and folds, on {scores.recordings.iloc[0]:,} recordings. Bars are 95% "
        "intervals of the paired difference, and are not corrected for their number. "
        f"{_CONVENTIONAL}",
    )


def ensemble(table: pd.DataFrame, members: pd.DataFrame) -> Plate:
    if "note" in table:
        return no_data(SUBJECT, table.note.iloc[0])
    own = members[members.task == AF_OR_NORMAL.name]
    folds = [rows for _, rows in own.groupby("fold")]
    return Plate(
        ensemble_figure(table, "af_area", "ROC area", folds),
        f"AF against normal, among {table.recordings.iloc[0]:,} recordings that are each held out "
        "once. a: logistic regression, averaged over each fold's best candidates; one member has "
        f"a ROC area of {table.af_area.iloc[0]:.2f}. Bars are 95% intervals from resampling "
        f"recordings. {recurrence_caption(folds)}",
    )


def within_person(table: pd.DataFrame) -> Plate:
    if "note" in table:
        return no_data("AF against sinus rhythm within one person.", table.note.iloc[0])
    styles: Styles = {
        FROM_OTHERS: mark(BLACK, "o", "Trained on the other people"),
        FROM_CHALLENGE: mark(ORANGE, "s", "Trained on the Challenge"),
    }
    figure = new_figure(4.1, 5)
    axis = figure.subplots()
    _rows(axis, table, ALONE, "area", 0.5, "trained_on", styles)
    axis.set(xlabel="ROC area within a person, AF against sinus rhythm")
    legend(figure, styles.values())
    return Plate(
        figure,
        f"The mean over {table.people.iloc[0]} people who have both rhythms in one record "
        f"({table.windows.iloc[0]:,} windows), with 95% intervals from resampling them. Gradient "
        "boosting, or for the bank logistic regression, never saw the person whom it is tested on. "
        "The grey line is chance.",
    )


def learning_curve(table: pd.DataFrame) -> Plate:
    figure = new_figure(2.9, 4.6)
    axis = figure.subplots()
    curves = table.groupby("features", sort=False)
    for (features, rows), colour in zip(curves, (BLACK, ORANGE), strict=True):
        name = title(str(features))
        axis.plot(rows.trained_on, rows.mean_f1, "o-", color=colour, markersize=3, label=name)
        limits = rows.mean_f1_low, rows.mean_f1_high
        axis.fill_between(rows.trained_on, *limits, color=colour, alpha=0.15, linewidth=0)
    axis.axhline(BEST_ENTRY, color=PURPLE, linestyle="--", label="The Challenge's best entry")
    sizes = table.trained_on.unique()
    axis.set(xscale="log", xlabel="Recordings trained on", ylabel="Mean F1 of normal, AF, other")
    axis.set_xticks(sizes, [f"{size:,}" for size in sizes])
    axis.xaxis.set_minor_locator(NullLocator())
    axis.legend(loc="lower right")
    return Plate(
        figure,
        "Gradient boosting on a random share of each fold's training recordings, tested on all the "
        "others, with 95% intervals. The DDE is still the one that the whole training fold chose. "
        "The best entry was scored on another, hidden set.",
    )


def _rows(
    axis: Axes,
    table: pd.DataFrame,
    sets: Sequence[str],
    score: str,
    trivial: float,
    by: str = "classifier",
    styles: Styles = _STYLES,
) -> None:
    titles = {features: title(features) for features in sets}
    forest(axis, table, with_interval(score), ("features", titles), (by, styles))
    baseline(axis, trivial)
    axis.locator_params("x", nbins=5)
