"""Attractors, transforms and integer-lag plots of the people in the paper-sized comparison."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cardiodyn.array_types import Arrays
from cardiodyn.plots.style import (
    GREY,
    Plate,
    letter,
    new_figure,
    plain,
    short,
)
from cardiodyn.plots.wavelet.people import colours, head_count, with_usual_scales
from cardiodyn.wavelet.series import embed

_ATTRACTOR_S = 10
_COLUMNS, _MOST_OF_A_GROUP = 4, 8


def fig3_attractors(people: pd.DataFrame, saved: Arrays) -> Plate:
    figure, panels = _gallery(people, ("x(k)", "x(k + τ)", "x(k + 2τ)"))
    samples = round(_ATTRACTOR_S * float(saved["fs_hz"]))
    for axes, index, person in panels:
        points = embed(saved["signals"][index], 3, person["delay_samples"])[:samples]
        axes.plot(*points.T, color=person["colour"], lw=0.3)
        _title(axes, person, f"τ = {person['delay_samples']}")
    return Plate(
        figure,
        f"{letter(figure.axes)}Attractors of the ECG x in nominal mV, at each person's delay τ in "
        f"samples at {saved['fs_hz']:g} Hz: up to {_ATTRACTOR_S} s of {_sample(people)}",
    )


def fig4_transforms(people: pd.DataFrame, saved: Arrays) -> Plate:
    figure, panels = _gallery(people, ("Time (s)", "Scale", "W"))
    for axes, index, person in panels:
        transform = saved["transforms"][index]
        top, grid = np.abs(transform).max(), np.meshgrid(saved["times_s"][index], saved["scales"])
        style = {"cmap": "coolwarm", "vmin": -top, "vmax": top, "rasterized": True}
        axes.plot_surface(
            *grid, transform.T, rcount=32, ccount=128, lw=0, antialiased=False, **style
        )
        _title(axes, person, person["wavelet"])
    return Plate(
        figure,
        f"{letter(figure.axes)}The continuous transform W in nominal mV √samples, with each "
        f"person's own wavelet and scales in samples: the opening {saved['times_s'].max():.0f} s "
        f"of {_sample(people)}",
    )


def fig6_lag_plots(segments: pd.DataFrame, separation: pd.DataFrame, saved: Arrays) -> Plate:
    people = with_usual_scales(segments, separation).query("segment == 0").reset_index()
    count = people["scale_count"].iloc[0]
    figure, panels = _gallery(people, ("z(r)", "z(r + τ)", "z(r + 2τ)"))
    for axes, index, person in panels:
        points = saved[f"points_{count}"][index]
        axes.plot(*points.T, ".", color=person["colour"], ms=1.2, mew=0, rasterized=True)
        # From the usual side the flat cloud is seen edge-on.
        axes.view_init(elev=25, azim=-145)
        _title(axes, person, f"τ = {person['lag']}")
    return Plate(
        figure,
        f"{letter(figure.axes)}Integer-lag plots of z, the flattened transform in nominal mV "
        f"√samples, with the {count} scales that training most often chooses. The paper calls its "
        f"own nearly elliptical. {len(points):,} points of {_sample(people)}",
    )


def _shown(people: pd.DataFrame) -> pd.DataFrame:
    """The index is a person's row in the saved arrays."""
    people = people.assign(colour=colours(people))
    return people[people["in_paper"]].groupby("label", sort=False).head(_MOST_OF_A_GROUP)


def _gallery(
    people: pd.DataFrame, names: tuple[str, str, str]
) -> tuple[Figure, list[tuple[Any, int, pd.Series]]]:
    """A figure, and each person's panel, index and row. Each group has rows of its own."""
    groups = [own for _, own in _shown(people).groupby("label", sort=False)]
    n_rows = -(-max(map(len, groups)) // _COLUMNS)
    figure = new_figure(1.75 * n_rows * len(groups))
    grid = figure.add_gridspec(n_rows * len(groups), _COLUMNS)
    panels = []
    for first, group in zip(
        range(0, grid.nrows * _COLUMNS, n_rows * _COLUMNS), groups, strict=True
    ):
        for place, (index, person) in enumerate(group.iterrows(), start=first):
            axes = figure.add_subplot(grid[place], projection="3d")
            _name_three_axes(axes, names)
            panels.append((axes, index, person))
    return figure, panels


def _name_three_axes(axes: Any, names: tuple[str, str, str]) -> None:
    axes.set_box_aspect(None, zoom=0.82)
    # A panel's background would cover its neighbour's label.
    axes.set_facecolor("none")
    axes.tick_params(labelsize="x-small", pad=-4)
    axes.grid(False)
    for axis, name in zip((axes.xaxis, axes.yaxis, axes.zaxis), names, strict=True):
        axis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
        axis.set_pane_color("0.97")
        axis.line.set(color=GREY, linewidth=0.5)
        axis.set_label_text(name, size="x-small")
        axis.labelpad = -9


def _title(axes: Any, person: pd.Series, detail: str) -> None:
    label, record = (plain(short(person[name])) for name in ("label", "record"))
    axes.set_title(f"{label}, {record}, {detail}", size="small")


def _sample(people: pd.DataFrame) -> str:
    return f"the first segment of {head_count(_shown(people))}; no split."
