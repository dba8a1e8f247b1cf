"""Truth, estimate and difference, for the learners of the Bueno-Orovio run."""

import numpy as np

from cardiodyn.array_types import Arrays
from cardiodyn.plots.style import BLACK, BLUE, GREEN, GREY, VERMILION, Plate, new_figure
from cardiodyn.plots.tissue.pictures import picture
from cardiodyn.studies.tissue.learning import (
    AUTOENCODER,
    ECHO_STATE,
    HIDDEN,
    LINEAR,
    NEIGHBOURS,
    PERSISTENCE,
    by_method,
)

_COLOURS = {
    PERSISTENCE: GREY,
    LINEAR: BLACK,
    NEIGHBOURS: BLUE,
    ECHO_STATE: GREEN,
    AUTOENCODER: VERMILION,
}
_SHOWN_ROTATIONS = (0.5, 1, 2, 5)
_LARGEST_DIFFERENCE = 0.12


def estimates(learned: Arrays) -> Plate:
    methods = _pictured(learned)
    figure = new_figure(3.7, 2.6 + 2.3 * len(methods))
    rows = figure.subplots(len(HIDDEN), 1 + 2 * len(methods))
    for i, (row, truth) in enumerate(zip(rows, learned["true estimate"], strict=True)):
        field = picture(row[0], truth, 1)
        row[0].set_ylabel(HIDDEN[i], rotation=0, labelpad=8)
        for j, method in enumerate(methods):
            guess = learned[f"{method}: estimate"][i]
            picture(row[1 + 2 * j], guess, 1)
            error = picture(
                row[2 + 2 * j], abs(guess - truth), _LARGEST_DIFFERENCE, difference=True
            )
    titles = [title for method in methods for title in (method.capitalize(), "Difference")]
    for axes, title in zip(rows[0], ["Truth", *titles], strict=True):
        axes.set_title(title)
    figure.colorbar(error, ax=rows, label="Absolute difference", extend="max", shrink=0.6, pad=0.04)
    figure.colorbar(field, ax=rows, shrink=0.6, pad=0.02).ax.set_title("v, w, s")
    caption = (
        "The hidden fields of the Bueno-Orovio model, estimated from u alone, in the last of "
        f"{learned['test_frames']} test frames. {_split(learned)}"
    )
    return Plate(figure, caption, simulated=True)


def forecasts(learned: Arrays) -> Plate:
    methods = _pictured(learned)
    rotations = learned["rotations"]
    truth = learned["true forecast"]
    steps = sorted({int(np.abs(rotations - wanted).argmin()) for wanted in _SHOWN_ROTATIONS})
    figure = new_figure(1.3 + 2 * len(methods))
    halves = figure.add_gridspec(1, 2, width_ratios=[1.75, 1])
    left, right = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    columns = left.subplots(1 + 2 * len(methods), len(steps), squeeze=False).T
    for column, step in zip(columns, steps, strict=True):
        field = picture(column[0], truth[step], truth.max())
        column[0].set_title(f"Rotation {rotations[step]:.1f}")
        for j, method in enumerate(methods):
            guess = learned[f"{method}: forecast"][step]
            picture(column[1 + 2 * j], guess, truth.max())
            error = picture(
                column[2 + 2 * j], abs(guess - truth[step]), truth.max(), difference=True
            )
    names = [name for method in methods for name in (method.capitalize(), "Difference")]
    for axes, name in zip(columns[0], ["Truth", *names], strict=True):
        axes.set_ylabel(name)
    left.colorbar(field, ax=columns[:, :-1], label="u", shrink=0.6, pad=0.02)
    left.colorbar(error, ax=columns[:, -1], label="|Difference|", aspect=7, pad=0.02)
    axes = right.subplots()
    for method, errors in by_method(learned, "forecast errors").items():
        axes.plot(rotations, errors.mean(axis=0), color=_COLOURS[method], label=method.capitalize())
    axes.axhline(learned["error_limit"].item(), color=GREY, ls=":", label="Error limit")
    axes.set(xlabel="Time (spiral rotations)", ylabel="Normalised error", ylim=(0, None))
    right.legend(loc="outside lower center", ncols=2, columnspacing=1, handlelength=1.5)
    caption = (
        "Iterated forecasts of u. Left: from the start of the test stretch. Right: the mean error "
        f"of {len(errors)} starts; 1 is that of the training mean. A rotation is "
        f"{learned['rotation_ms']:.0f} ms. {_split(learned)}"
    )
    return Plate(figure, caption, simulated=True)


def _pictured(learned: Arrays) -> list[str]:
    """The autoencoder's own study need not repeat the pictures of the other two."""
    trained = by_method(learned, "estimate")
    return [AUTOENCODER] if AUTOENCODER in trained else [NEIGHBOURS, ECHO_STATE]


def _split(learned: Arrays) -> str:
    rows, columns = learned["true estimate"].shape[1:]
    return (
        f"Training saw the first {learned['train_frames']} frames of a run, of {rows} x {columns} "
        "pixels; the test stretch is later."
    )
