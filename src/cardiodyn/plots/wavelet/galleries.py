"""A 3-D panel for each person of the small comparison, which has as many people as the paper's."""

from collections.abc import Iterator
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cardiodyn.array_types import Arrays
from cardiodyn.plots.style import BLACK, GREY, Plate, new_figure, plain
from cardiodyn.plots.wavelet.people import colours, head_count
from cardiodyn.wavelet.integer_lag import ROTATION
from cardiodyn.wavelet.series import embed

_COLUMNS = 5
_ROW_IN = 1.42
_ATTRACTOR_S = 10
_UNITS = "Amplitudes in nominal mV."


def fig3_attractors(people: pd.DataFrame, saved: Arrays) -> Plate:
    figure = _gallery(people)
    shown = round(_ATTRACTOR_S * float(saved["fs_hz"]))
    for axes, index, person in _panels(figure, people, ("x(k)", "x(k + τ)", "x(k + 2τ)")):
        points = embed(saved["signals"][index], 3, person["delay_samples"])[:shown]
        axes.plot(*points.T, color=person["colour"], lw=0.3, antialiased=False)
        _title(axes, person, f"τ = {person['delay_samples']}")
    return Plate(
        figure,
        f"Attractors of the ECG x at each person's delay τ, in samples at {saved['fs_hz']:g} Hz: "
        f"up to {_ATTRACTOR_S} s of {_sample(people)} {_UNITS}",
    )


def fig4_transforms(people: pd.DataFrame, saved: Arrays) -> Plate:
    figure = _gallery(people)
    # A few flat colours, like the lines without smoothing, keep the file small.
    bands = mpl.colormaps["viridis"].resampled(7)
    for axes, index, person in _panels(figure, people, ("time (s)", "scale", "W")):
        times, scales = np.meshgrid(saved["times_s"][index], saved["scales"], indexing="ij")
        surface = saved["transforms"][index]
        axes.plot_surface(
            times, scales, surface, cmap=bands, rcount=128, ccount=16, lw=0, antialiased=False
        )
        _title(axes, person, person["wavelet"])
    return Plate(
        figure,
        "The continuous transform W with each person's wavelet; scales are in samples. The "
        f"opening {saved['times_s'].max():.0f} s of {_sample(people)} {_UNITS}",
    )


def fig6_lag_plots(people: pd.DataFrame, saved: Arrays) -> Plate:
    figure = _gallery(people)
    angles = np.linspace(0, 2 * np.pi, 60)
    circle = np.array([np.cos(angles), np.sin(angles), np.zeros_like(angles)])
    for axes, index, person in _panels(figure, people, ("z(r)", "z(r + τ)", "z(r + 2τ)")):
        axes.plot(*saved["points"][index].T, ",", color=person["colour"])
        radii = 3 * person[["sd1", "sd2", "sd3"]].to_numpy(dtype=float)[:, None]
        for turn in range(3):
            section = saved["centres"][index][:, None] + radii * np.roll(circle, turn, axis=0)
            axes.plot(*(ROTATION.T @ section), color=BLACK, lw=0.2, antialiased=False)
        _title(axes, person, f"τ = {person['lag']}")
    return Plate(
        figure,
        "Integer-lag plots of the flattened transform z, and ellipsoids at 3 SD: "
        f"{saved['points'].shape[1]:,} points of "
        f"{_sample(people)} {_UNITS}",
    )


def _rows(people: pd.DataFrame) -> int:
    """Enough rows for each person's panel and one more, which names the axes."""
    return int(people["in_paper"].sum()) // _COLUMNS + 1


def _gallery(people: pd.DataFrame) -> Figure:
    figure = new_figure(_ROW_IN * _rows(people))
    figure.set_layout_engine(None)
    figure.subplots_adjust(0, 0.05, 0.98, 0.95, wspace=0.12, hspace=0.3)
    return figure


def _panels(
    figure: Figure, people: pd.DataFrame, names: tuple[str, str, str]
) -> Iterator[tuple[Any, int, pd.Series]]:
    """Each person's axes, row in the saved arrays and table row. A last panel names the axes."""
    shown = people.assign(colour=colours(people))[people["in_paper"]]
    for place, (index, person) in enumerate(shown.iterrows(), start=1):
        yield _bare_axes(figure, _rows(people), place), index, person
    key = _bare_axes(figure, _rows(people), len(shown) + 1)
    key.set(xticks=[], yticks=[], zticks=[])
    key.set_title("Axes of every panel", size=7, loc="center", y=0.97)
    for axis, name in zip((key.xaxis, key.yaxis, key.zaxis), names, strict=True):
        axis.set_label_text(name, size=7)
        axis.labelpad = -14


def _bare_axes(figure: Figure, rows: int, place: int) -> Any:
    axes: Any = figure.add_subplot(rows, _COLUMNS, place, projection="3d")
    axes.grid(False)
    axes.set_box_aspect(None, zoom=1.08)
    axes.tick_params(labelsize=5, pad=-4)
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        axis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10], prune="both"))
        axis.set_pane_color("white")
        axis.line.set(antialiased=False, color=GREY, linewidth=0.2)
    return axes


def _title(axes: Any, person: pd.Series, detail: str) -> None:
    text = f"{plain(person['label'])} {person['record']}, {detail}"
    axes.set_title(text, size=7, loc="center", y=0.97, color=person["colour"])


def _sample(people: pd.DataFrame) -> str:
    return f"the first segment of {head_count(people[people['in_paper']])}; no split."
