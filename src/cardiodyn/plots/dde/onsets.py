"""One DDE's time course across onsets of fibrillation."""

import numpy as np
from matplotlib.axes import Axes

from cardiodyn.array_types import Arrays
from cardiodyn.plots.style import (
    BLACK,
    GREY,
    LOOK,
    ORANGE,
    PURPLE,
    SKY,
    Plate,
    letter,
    new_figure,
    plain,
    short,
)
from cardiodyn.studies.dde.onsets import AROUND_S, DELAYS, FS_HZ, STEP_S, WINDOW_S

_RHYTHMS = {"AF": "atrial fibrillation", "VF": "ventricular fibrillation"}
_COEFFICIENTS = ("$x_1$", "$x_1 x_2$", "$x_1^3$")
# Blue, vermilion and green stand for the classes, so they are not used here.
_COLOURS = (BLACK, ORANGE, SKY, PURPLE, GREY)


def onsets(courses: Arrays) -> Plate:
    labels = list(dict.fromkeys(courses["label"].tolist()))
    names = [*(f"Coefficient of {term}" for term in _COEFFICIENTS), "Error"]
    n_rows = 1 + len(names)
    if LOOK.is_narrow:
        figure = new_figure(5.6 * len(labels), reflows=True)
        axes = figure.subplots(n_rows * len(labels), sharex=True).reshape(-1, n_rows).T
    else:
        figure = new_figure(6.4, reflows=True)
        axes = figure.subplots(n_rows, len(labels), sharex=True, squeeze=False)
    for label, column in zip(labels, axes.T, strict=True):
        _draw(list(column), courses, label)
    for name, row in zip(names, axes[1:], strict=True):
        for axis in row:
            axis.set_ylabel(f"{name}\n(per sample)", size="small")
            axis.sharey(row[0])
            axis.autoscale(axis="y")
    figure.align_ylabels()
    changes = " ".join(_change_of_error(courses, label) for label in labels)
    left_out = ""
    if np.unique_counts(courses["label"]).counts.max() > len(_COLOURS):
        left_out = (
            f" Only the first {len(_COLOURS)} records of a rhythm are drawn; work/onsets.npz has "
            "them all."
        )
    return Plate(
        figure,
        f"{letter(axes[0])}One DDE with delays of {DELAYS[0]} and {DELAYS[1]} samples at {FS_HZ} "
        f"Hz, fitted to the first lead in a centred window of {WINDOW_S:g} s every {STEP_S:g} s. "
        "Each line is one record, and the ECG is that of the first. Windows in the shaded band "
        f"straddle the onset. {changes} No classifier is trained, and there is no split.{left_out}",
    )


def _draw(column: list[Axes], courses: Arrays, label: str) -> None:
    top, *panels = column
    rows = np.flatnonzero(courses["label"] == label)
    lead = courses["lead"][rows[0]]
    top.plot(np.arange(len(lead)) / FS_HZ - AROUND_S, lead, color=BLACK, linewidth=0.3)
    top.set(title=f"Onset of {_RHYTHMS[label]}", ylabel=f"ECG ({plain(courses['unit'][rows[0]])})")
    for row, colour in zip(rows, _COLOURS, strict=False):
        values = [*courses["coefficients"][row].T, courses["error"][row]]
        for axis, series in zip(panels, values, strict=True):
            name = plain(short(courses["record"][row].replace("/", " ")))
            axis.plot(courses["times_s"], series, color=colour, linewidth=0.8, label=name)
    for axis in column:
        axis.axvspan(-WINDOW_S / 2, WINDOW_S / 2, color="0.92", linewidth=0, zorder=0)
    panels[-1].set(xlabel="Time from the annotated onset (s)", xlim=(-AROUND_S, AROUND_S))
    panels[-1].tick_params(labelbottom=True)
    panels[-1].legend(
        loc="upper center", bbox_to_anchor=(0.5, -0.5), ncols=2, handlelength=1, columnspacing=1
    )


def _change_of_error(courses: Arrays, label: str) -> str:
    errors, times_s = courses["error"][courses["label"] == label], courses["times_s"]
    before = np.nanmedian(errors[:, times_s <= -WINDOW_S / 2], axis=1)
    after = np.nanmedian(errors[:, times_s >= WINDOW_S / 2], axis=1)
    ratios = after / before
    if len(ratios) == 1:
        which, factor = "one onset", f"{ratios[0]:.2f}"
    else:
        which, factor = f"{len(ratios)} onsets", f"{ratios.min():.2f} to {ratios.max():.2f}"
    return f"After the {which} of {label}, the median error is {factor} times that before."
