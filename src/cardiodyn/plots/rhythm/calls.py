"""What the classifiers call the recordings, and how sure they are."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from sklearn.metrics import roc_curve

from cardiodyn.array_types import Arrays
from cardiodyn.evaluation.metrics import roc_area
from cardiodyn.features.names import LEVEL, METHODS
from cardiodyn.models.labels import LABELS
from cardiodyn.plots.style import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    Plate,
    class_colours,
    letter,
    new_figure,
    side_by_side,
)
from cardiodyn.studies.rhythm.design import CONVENTIONAL, title

_PIPELINE = "the conventional features with gradient boosting"
_STRIP_S = 9
# A point of the calibration curve needs this many recordings.
_FEWEST_IN_BIN = 10


def confusion(table: pd.DataFrame, predictions: pd.DataFrame) -> Plate:
    counts = table.pivot(index="actual", columns="predicted")["recordings"]
    matrix = counts.loc[list(LABELS), list(LABELS)].to_numpy()
    shares = matrix / matrix.sum(axis=1, keepdims=True)
    figure = new_figure(3.1, 3.8)
    axis = figure.subplots()
    axis.imshow(shares, "Greys", vmin=0, vmax=2)
    for (row, column), count in np.ndenumerate(matrix):
        axis.text(column, row, f"{count:,}\n{shares[row, column]:.0%}", ha="center", va="center")
    axis.set_xticks(range(len(LABELS)), LABELS)
    axis.set_yticks(range(len(LABELS)), LABELS)
    axis.set(xlabel="Called", ylabel="Labelled")
    axis.tick_params(length=0)
    axis.spines[:].set_visible(False)
    return Plate(
        figure,
        f"The out-of-fold calls of {_PIPELINE}, on {len(predictions):,} recordings. Percentages "
        "are of each row.",
    )


def roc_calibration(outputs: Arrays, predictions: pd.DataFrame) -> Plate:
    figure, (left, right) = side_by_side(2, 3.7)
    letter([left, right])
    shown = (CONVENTIONAL, "hrv", *METHODS, LEVEL)
    colours = (BLACK, BLACK, VERMILION, ORANGE, BLUE, SKY, GREEN, PURPLE, GREY)
    for features, colour in zip(shown, colours, strict=True):
        false_rate, true_rate, _ = roc_curve(outputs["is_af"], outputs[features])
        name = f"{title(features)}: {roc_area(outputs['is_af'], outputs[features]):.3f}"
        dashes = "--" if features == "hrv" else "-"
        left.plot(false_rate, true_rate, dashes, color=colour, label=name, clip_on=False)
    left.set(title="AF or normal", xlabel="False positive rate", ylabel="True positive rate")
    left.legend(loc="lower right", fontsize="x-small", handlelength=1.6, labelspacing=0.3)
    _calibration(right, predictions)
    for axis in (left, right):
        axis.set(xlim=(0, 1), ylim=(0, 1), aspect=1)
    return Plate(
        figure,
        f"a: ROC curves of gradient boosting, with their areas, on {len(outputs['is_af']):,} AF "
        f"and normal recordings. b: how often a class is right when {_PIPELINE} give it a "
        f"probability, in bins of 0.1 with {_FEWEST_IN_BIN} or more of the {len(predictions):,} "
        "recordings. All are out of fold.",
    )


def _calibration(axis: Axes, predictions: pd.DataFrame) -> None:
    axis.plot([0, 1], [0, 1], color=GREY, linewidth=0.5, linestyle=":")
    for name, colour in class_colours(LABELS).items():
        pairs = pd.DataFrame({"given": predictions[f"p_{name}"], "is": predictions.label == name})
        bins = pairs.groupby(np.minimum(pairs.given * 10, 9).astype(int))
        means = bins.mean()[bins.size() >= _FEWEST_IN_BIN]
        axis.plot(means.given, means["is"], "o-", color=colour, markersize=3, label=name)
    axis.set(title="Calibration", xlabel="Probability given", ylabel="Share with that label")
    axis.legend(loc="lower right")


def examples(strips: Arrays) -> Plate:
    figure = new_figure(5)
    axes = figure.subplots(len(LABELS), 2, sharex=True)
    colours = class_colours(LABELS)
    columns = (strips[name].tolist() for name in ("record", "label", "predicted", "confidence"))
    for record, label, predicted, confidence in zip(*columns, strict=True):
        axis = axes[LABELS.index(label), 0 if predicted == label else 1]
        x = strips[record][: round(_STRIP_S * strips["fs_hz"].item())]
        axis.plot(np.arange(len(x)) / strips["fs_hz"], x, color=colours[label], linewidth=0.6)
        axis.set_title(f"{record}: labelled {label}, called {predicted} ({confidence:.2f})")
    for axis in axes.flat:
        if not axis.lines:
            axis.text(0.5, 0.5, "None", ha="center", color=GREY, transform=axis.transAxes)
    axes[0, 0].set_xlim(0, _STRIP_S)
    letter(axes[0])
    figure.supxlabel("Time (s)")
    figure.supylabel("ECG (mV)")
    return Plate(
        figure,
        f"a: correct calls, and b: mistakes of {_PIPELINE}, out of fold, with the probability "
        "given. Each is the call of median confidence among its class's right calls, or among its "
        f"commonest mistakes. Only the first {_STRIP_S} s are shown, and what decided the label or "
        "the call may come later.",
    )
