"""The figures of the study on PTB-XL."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from cardiodyn.features.names import BANK, DDE, MEDIAN_BEAT
from cardiodyn.pipelines.names import BOOSTING, LOGISTIC
from cardiodyn.plots.compare.families import CLASSIFIER_STYLES, INTERVALS, no_data
from cardiodyn.plots.forest import (
    JOINED,
    Styles,
    baseline,
    forest,
    legend,
    mark,
    points,
    with_interval,
)
from cardiodyn.plots.style import (
    BLACK,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    Plate,
    letter,
    new_figure,
    side_by_side,
)
from cardiodyn.records.covariates import COVARIATES
from cardiodyn.studies.ptbxl import design
from cardiodyn.studies.ptbxl.design import COMBINED, MEAN, MINIROCKET, title

_STYLES: Styles = {
    LOGISTIC: CLASSIFIER_STYLES[LOGISTIC],
    BOOSTING: CLASSIFIER_STYLES[BOOSTING],
    COMBINED: mark(PURPLE, "*", "Combined", markersize=7),
    MINIROCKET[1]: mark(ORANGE, "s", "Ridge regression"),
}
_NETWORK = {"color": GREY, "linestyle": "--", "label": "Best published network"}
_MEAN_AREA = "Mean ROC area of the classes"
_SPLIT = "Trained on folds 1 to 8, tuned on fold 9, and tested on fold 10."


def scores(table: pd.DataFrame) -> Plate:
    shown = [*design.ALONE[:-1], MINIROCKET[0], BANK, design.WITH_BEAT[0]]
    rows = table[(table.label == MEAN) & table.features.isin(shown)]
    figure = new_figure(7.4, 6, reflows=True)
    axis = figure.subplots()
    _by_features(axis, rows, shown, decimals=3)
    baseline(axis, 0.5)
    baseline(axis, design.BEST_NETWORK, "--")
    axis.set(xlabel=_MEAN_AREA, xlim=(min(0.45, rows.area_low.min()), 1))
    legend(figure, [*_STYLES.values(), _NETWORK], columns=3)
    return Plate(
        figure,
        f"{_sample(table)} {INTERVALS} Combined is the mean log odds of logistic regression and "
        "boosting on the bank, and in the last row of boosting on the median beat too. The network "
        "was scored on an earlier version of the data.",
    )


def classes(table: pd.DataFrame) -> Plate:
    shown = [COVARIATES, DDE, MEDIAN_BEAT, MINIROCKET[0], BANK, design.WITH_BEAT[0]]
    labels = [label for label in table.label.unique() if label != MEAN]
    figure = new_figure(3)
    axes = figure.subplots(1, len(labels), sharex=True, sharey=True, squeeze=False)
    for axis, label in zip(axes[0], labels, strict=True):
        _by_features(axis, table[table.label == label], shown)
        axis.set(title=label, xlabel="ROC area")
    legend(figure, _STYLES.values())
    return Plate(
        figure,
        f"{letter(axes[0])}Normal (NORM), infarction (MI), changes of ST or T (STTC), conduction "
        "disturbance (CD) and hypertrophy (HYP), each against all other records. "
        f"{_sample(table)} {INTERVALS}",
    )


def gains(differences: pd.DataFrame, contrasts: pd.DataFrame) -> Plate:
    figure, (left, right) = side_by_side(2, 2.6)
    letter([left, right])
    added = differences[(differences.label == MEAN) & (differences.less == MEDIAN_BEAT)]
    titles = {name: title(name.removeprefix(f"{MEDIAN_BEAT}+")) for name in design.ADDED}
    styles = {BOOSTING: _STYLES[BOOSTING]}
    forest(left, added, with_interval("gain"), ("features", titles), ("classifier", styles))
    left.set_title("Added to the median beat")
    rows = contrasts[contrasts.label == MEAN]
    rows = rows.assign(pair=rows.bank + " " + rows.less)
    titles = {
        " ".join(pair): name.replace("terms ", "terms\n") for pair, name in design.CONTRASTS.items()
    }
    forest(
        right, rows, with_interval("gain"), ("pair", titles), ("label", {MEAN: _STYLES[LOGISTIC]})
    )
    right.set_title("Within the bank")
    for axis in (left, right):
        baseline(axis, 0)
        axis.set_xlabel("Gain in mean ROC area")
        axis.locator_params("x", nbins=4)
    return Plate(
        figure,
        "a: boosting on the median beat with one more family, less that on the median beat alone. "
        f"b: logistic regression on a bank with and without one thing, as the mean of "
        f"{rows.banks.max()} pairs of banks. The views are soft steps through which a DDE sees the "
        f"leads. {_SPLIT} {INTERVALS}",
    )


def cost(parts: pd.DataFrame, table: pd.DataFrame, times: pd.DataFrame) -> Plate:
    sizes = parts[(parts.kind == "size") & (parts.label == MEAN)]
    linear = table[(table.label == MEAN) & table.classifier.isin([LOGISTIC, MINIROCKET[1]])]
    figure, (left, right) = side_by_side(2, 3.2, sharey=True, width_ratios=(2, 3))
    letter([left, right])
    style = _STYLES[LOGISTIC] | JOINED
    points(left, sizes.ddes, sizes[with_interval("area")], style, vertical=True)
    left.set(title="Size", xlabel="DDEs in the bank", ylabel=_MEAN_AREA, xscale="log")
    banks = sizes.merge(times[times.features == BANK], on="ddes")
    points(right, banks.cpu_ms, banks[["area"]], style, vertical=True)
    right.annotate(
        title(BANK), (banks.cpu_ms.max(), banks.area.max()), (5, -1), textcoords="offset points"
    )
    rivals = linear.merge(times[times.features != BANK], on="features")
    points(right, rivals.cpu_ms, rivals[["area"]], mark(SKY, "o", ""), vertical=True)
    for row in rivals.itertuples():
        level = rivals[(rivals.area - row.area).abs() < 0.01]
        is_crowded = level.cpu_ms.between(row.cpu_ms, 10 * row.cpu_ms, inclusive="right").any()
        right.annotate(
            title(row.features),
            (row.cpu_ms, row.area),
            (-4 if is_crowded else 4, -2),
            textcoords="offset points",
            ha="right" if is_crowded else "left",
            size="x-small",
        )
    right.set(title="Time", xlabel="CPU time for one record (ms)", xscale="log")
    right.set_xlim(right=times.cpu_ms.max() * 8)
    return Plate(
        figure,
        "a: the bank's first DDEs, with each lead's gain. b: those banks and their rivals, against "
        "the time of their features on one thread, with that of finding the beats if they need "
        "them. The DDE search and the training are not counted. All have a linear classifier. "
        f"{_sample(table)} {INTERVALS}",
    )


def leads_and_delays(parts: pd.DataFrame) -> Plate:
    parts = parts[parts.label != MEAN]
    leads, delays = (parts[parts.kind == kind] for kind in ("lead", "delay"))
    figure = new_figure(2.5)
    left, right = figure.subplots(1, 2, sharey=True, width_ratios=(12, 6))
    letter([left, right])
    _grid(left, leads)
    left.set(title="One lead", xlabel="Lead")
    _grid(right, delays)
    right.set(title="One band of delays", xlabel="A DDE's longest delay (ms)")
    return Plate(
        figure,
        f"ROC areas of logistic regression on a part of the bank. a: {leads.ddes.iloc[0]} DDEs "
        f"that use one lead alone, with its gain. b: {delays.ddes.iloc[0]} DDEs of any lead. "
        f"Darker is higher within a row of a panel; parts.tsv has the intervals. {_SPLIT}",
    )


def devices(table: pd.DataFrame) -> Plate:
    if "held_out" not in table:
        return no_data("Devices held out.", "No device has enough people; see devices.tsv.")
    rows = table.dropna(subset="held_out")
    styles = {
        "seen": mark(SKY, "D", "The bank, device seen"),
        "held_out": mark(BLACK, "o", "The bank, device held out"),
        "baseline": mark(GREY, "s", "Age and sex"),
    }
    long = pd.concat(
        rows[with_interval(way)]
        .set_axis(with_interval("area"), axis=1)
        .assign(way=way, device=rows.device)
        for way in styles
    )
    titles = {row.device: f"{row.device} ({row.people:,} people)" for row in rows.itertuples()}
    figure = new_figure(1 + 0.42 * len(rows), 6)
    axis = figure.subplots()
    forest(axis, long, with_interval("area"), ("device", titles), ("way", styles), decimals=3)
    axis.set_xlabel(_MEAN_AREA)
    legend(figure, styles.values())
    return Plate(
        figure,
        "Logistic regression, tested on a random half of each device's people, from all ten folds. "
        "Held out, it trains on those with no record from the device; seen, on the other half too. "
        f"{INTERVALS}",
    )


def _sample(table: pd.DataFrame) -> str:
    return f"{_SPLIT} That has {table.records[0]:,} records of {table.people[0]:,} people."


def _by_features(
    axis: Axes, rows: pd.DataFrame, shown: list[str], decimals: int | None = None
) -> None:
    titles = {name: title(name) for name in shown if name in set(rows.features)}
    columns = with_interval("area")
    forest(axis, rows, columns, ("features", titles), ("classifier", _STYLES), decimals=decimals)


def _grid(axis: Axes, rows: pd.DataFrame) -> None:
    labels, parts = rows.label.unique(), rows.part.unique()
    areas = rows.pivot(index="label", columns="part")["area"].loc[labels, parts].to_numpy()
    spans = np.maximum(np.ptp(areas, axis=1, keepdims=True), 1e-9)
    shades = (areas - areas.min(axis=1, keepdims=True)) / spans
    axis.imshow(shades, "Blues", vmin=0, vmax=1.8, aspect="auto")
    for (row, column), area in np.ndenumerate(areas):
        axis.text(column, row, f"{area:.2f}", ha="center", va="center", size="small")
    axis.set_xticks(
        range(len(parts)), [part.replace(" to ", "–") for part in parts], size="x-small"
    )
    axis.set_yticks(range(len(labels)), labels)
    axis.tick_params(length=0)
    axis.spines[:].set_visible(False)
