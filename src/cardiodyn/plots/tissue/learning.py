"""Truth, estimate and difference, for the learners of the Bueno-Orovio run."""

import numpy as np
from matplotlib.axes import Axes

from cardiodyn.array_types import Arrays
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
    letter,
    new_figure,
)
from cardiodyn.plots.tissue.pictures import picture
from cardiodyn.studies.tissue.learning import (
    AUTOENCODER,
    ECHO_STATE,
    EXACT,
    HIDDEN,
    LAST_ROTATION,
    LECTURE_ROTATIONS,
    LINEAR,
    NEIGHBOURS,
    PERSISTENCE,
    by_method,
    horizons,
)

_COLOURS = {
    PERSISTENCE: GREY,
    LAST_ROTATION: SKY,
    LINEAR: PURPLE,
    ECHO_STATE: GREEN,
    NEIGHBOURS: BLUE,
    AUTOENCODER: VERMILION,
    EXACT: ORANGE,
}
_SHOWN_ROTATIONS = (0.5, 1, 2, 3, 5)
_CURVES_IN = 2.3
# The value of u at which the true waves are outlined.
_OUTLINE = 0.5
_LARGEST_DIFFERENCE = 0.12


def estimates(learned: Arrays) -> Plate:
    methods = _pictured(learned)
    figure = new_figure(3.4, 3.4 + 1.9 * len(methods))
    grid = figure.subplots(len(HIDDEN), 2 + 2 * len(methods))
    rows = grid[:, 1:]
    picture(grid[0, 0], learned["input"], learned["input"].max())
    grid[0, 0].set_title("Input: u")
    for unused in grid[1:, 0]:
        unused.set_axis_off()
    for i, (row, truth) in enumerate(zip(rows, learned["true estimate"], strict=True)):
        field = picture(row[0], truth, 1)
        row[0].set_ylabel(HIDDEN[i], rotation=0, labelpad=8)
        for j, method in enumerate(methods):
            guess = learned[f"{method}: estimate"][i]
            picture(row[1 + 2 * j], guess, 1)
            error = picture(
                row[2 + 2 * j], abs(guess - truth), _LARGEST_DIFFERENCE, difference=True
            )
    titles = [
        title
        for method in methods
        for title in (method.capitalize().replace(" ", "\n"), "Difference")
    ]
    for axes, title in zip(rows[0], ["Truth", *titles], strict=True):
        axes.set_title(title)
    figure.colorbar(error, ax=rows, label="Absolute difference", extend="max", shrink=0.6, pad=0.04)
    figure.colorbar(field, ax=rows, shrink=0.6, pad=0.02).ax.set_title("v, w, s")
    caption = (
        f"{letter(rows[:, 0])}The hidden fields of the Bueno-Orovio model, estimated from u "
        f"alone, which has a scale of its own. This is the last of {learned['test_frames']} test "
        f"frames. {_split(learned)}"
    )
    return Plate(figure, caption, simulated=True)


def forecasts(learned: Arrays) -> Plate:
    methods = [EXACT, *_pictured(learned)]
    rotations = learned["rotations"]
    steps = sorted({int(np.abs(rotations - wanted).argmin()) for wanted in _SHOWN_ROTATIONS})
    pictures_in = 0.2 + 1.15 * (1 + len(methods))
    figure = new_figure(pictures_in + _CURVES_IN)
    halves = figure.add_gridspec(2, 1, height_ratios=[_CURVES_IN, pictures_in])
    upper, lower = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    curves, reach = upper.subplots(1, 2, width_ratios=[1.25, 1])
    _draw_errors(curves, learned)
    _draw_horizons(reach, learned)

    truth = learned["true forecast"]
    columns = lower.subplots(1 + len(methods), len(steps), squeeze=False).T
    for column, step in zip(columns, steps, strict=True):
        field = picture(column[0], truth[step], truth.max())
        column[0].set_title(f"Rotation {rotations[step]:.1f}", loc="center")
        for axes, method in zip(column[1:], methods, strict=True):
            picture(axes, learned[f"{method}: forecast"][step], truth.max())
            axes.contour(truth[step], [_OUTLINE], colors="white", linewidths=0.6)
    for axes, name in zip(columns[0], ["truth", *methods], strict=True):
        axes.set_ylabel(name.capitalize())
    lower.colorbar(field, ax=columns, label="Voltage u", shrink=0.6, pad=0.02)
    letter([curves, reach, columns[0, 0]])
    starts = len(learned[f"{EXACT}: forecast errors"])
    caption = (
        f"Iterated forecasts of the Bueno-Orovio sheet. a: the mean error of {starts} "
        "starts; 1 is that of the training mean. b: when each start's error passes the "
        "limit (dots), their mean (bar), and its share of the ceiling. The ceiling is set by the "
        "exact equations, restarted from the pixels of all four fields; a learner sees u alone. "
        "c: the first start, with the true waves outlined in white. A rotation is "
        f"{learned['rotation_ms']:.0f} ms. {_split(learned)}"
    )
    return Plate(figure, caption, simulated=True)


def _draw_errors(axes: Axes, learned: Arrays) -> None:
    rotations = learned["rotations"]
    for method, errors in by_method(learned, "forecast errors").items():
        width = 0.6 if method in (PERSISTENCE, LAST_ROTATION) else 1.3
        axes.plot(rotations, errors.mean(axis=0), color=_COLOURS[method], lw=width)
    limit = learned["error_limit"].item()
    axes.axhline(limit, color=BLACK, ls=":", lw=0.8)
    axes.text(0.6 * rotations[-1], 1.03 * limit, "Limit", ha="center", va="bottom")
    axes.set(xlabel="Time (spiral rotations)", ylabel="Normalised error")
    axes.set(xlim=(0, rotations[-1]), ylim=(0, None))


def _draw_horizons(axes: Axes, learned: Arrays) -> None:
    reached = horizons(learned)
    methods = [method for method in _COLOURS if method in reached]
    labels = []
    for row, method in enumerate(methods):
        mean = np.mean(reached[method])
        axes.barh(row, mean, 0.65, color=_COLOURS[method], alpha=0.75)
        axes.plot(reached[method], [row] * len(reached[method]), ".", color=BLACK, ms=3)
        labels.append(f"{method.capitalize()}, {mean / np.mean(reached[EXACT]):.0%}")
    axes.axvline(LECTURE_ROTATIONS, color=BLACK, ls="--", lw=0.8)
    axes.text(LECTURE_ROTATIONS, 0, " The lecture's\n network")
    axes.set_yticks(range(len(methods)), labels)
    # The ticks are the key to the curves' colours.
    axes.tick_params("y", length=10, width=2.5)
    for tick, method in zip(axes.yaxis.get_major_ticks(), methods, strict=True):
        tick.tick1line.set_markeredgecolor(_COLOURS[method])
    axes.set(xlabel="Horizon (spiral rotations)", xlim=(0, None))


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
