"""Scores with their intervals, as every study draws them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from cardiodyn.plots.style import GREY, figure_legend

# Matplotlib's properties of a line.
Style = dict[str, Any]
Styles = Mapping[str, Style]

# For a series whose points are joined by a line.
JOINED: Style = {"linestyle": "-", "markersize": 3}
_POINTS: Style = {"linestyle": "", "markersize": 4}
# The share of a row over which its points are spread.
_SPREAD = 0.76


def mark(colour: str, marker: str, label: str, **more: Any) -> Style:
    """The style of a series, and its name in the legend."""
    return {"color": colour, "marker": marker, "label": label, **more}


def with_interval(name: str) -> list[str]:
    """The columns of a score and of its interval."""
    return [name, f"{name}_low", f"{name}_high"]


def forest(
    axis: Axes,
    table: pd.DataFrame,
    columns: Sequence[str],
    rows: tuple[str, Mapping[Any, str]],
    series: tuple[str, Styles],
    *,
    percent: bool = False,
    decimals: int | None = None,
    vertical: bool = False,
) -> None:
    """Draw a table's scores in named rows. The series that share a row stand one under another.

    Parameters
    ----------
    axis : Axes
        Where to draw.
    table : DataFrame
        A row for each point. One that belongs to none of the rows or series is left out.
    columns : sequence of str
        The score's column, and those of its interval's ends if it has one.
    rows : (str, mapping)
        The column that gives a point's row, and the title of each of its values, from the top.
    series : (str, mapping)
        The column that gives a point's series, and the style of each of its values.
    percent : bool
        Whether to draw shares as percentages.
    decimals : int, optional
        Print each score beside the axes, with so many decimals.
    vertical : bool
        Whether the scores run upward, so that the rows become columns.
    """
    (row_column, titles), (series_column, styles) = rows, series
    named_rows(axis, list(titles.values()), vertical=vertical)
    table = table[table[row_column].isin(list(titles))]
    table = pd.concat([table[table[series_column] == name] for name in styles], ignore_index=True)
    by_row = table.groupby(row_column)[series_column]
    sharing = by_row.transform("size")
    offsets = (by_row.cumcount() - (sharing - 1) / 2) * _SPREAD / sharing
    places = table[row_column].map(list(titles).index) + offsets
    scores = table[list(columns)] * (100 if percent else 1)
    for name, style in styles.items():
        own = table[series_column] == name
        points(axis, places[own], scores[own], style, vertical=vertical)
    if decimals is not None:
        for place, score in zip(places, scores.iloc[:, 0], strict=True):
            axis.annotate(
                f"{score:.{decimals}f}".replace("-", "−"),
                xy=(1, place),
                xycoords=axis.get_yaxis_transform(),
                # The numbers end on one line whatever their signs.
                xytext=(2.2 + 0.65 * decimals, 0),
                textcoords="offset fontsize",
                ha="right",
                va="center_baseline",
                size="small",
            )


def points(
    axis: Axes, places: ArrayLike, scores: pd.DataFrame, style: Style, *, vertical: bool = False
) -> None:
    """One series. ``scores`` has the score's column, then those of any interval's ends."""
    middle, *ends = scores.to_numpy(dtype=float).T
    if ends:
        bars = axis.vlines if vertical else axis.hlines
        bars(places, ends[0], ends[1], style["color"], linewidth=0.9)
    x, y = (places, middle) if vertical else (middle, places)
    # Unclipped, a point at the limit is drawn whole, but an empty series would upset the layout.
    axis.plot(x, y, clip_on=False, in_layout=False, **_POINTS | style)


def named_rows(axis: Axes, titles: Sequence[str], *, vertical: bool = False) -> None:
    """A row for each title from the top, or a column from the left, with every other one shaded."""
    if vertical:
        axis.set_xlim(-0.5, len(titles) - 0.5)
    else:
        axis.set_ylim(len(titles) - 0.5, -0.5)
        axis.spines["left"].set_visible(False)
    names = axis.xaxis if vertical else axis.yaxis
    shade = axis.axvspan if vertical else axis.axhspan
    names.set_ticks(range(len(titles)), titles)
    names.set_tick_params(length=0)
    for row in range(0, len(titles), 2):
        shade(row - 0.5, row + 0.5, color="0.95", linewidth=0, zorder=0)


def baseline(axis: Axes, score: float, linestyle: str = "-") -> None:
    """A grey line across the rows, at chance or at no difference."""
    axis.axvline(score, color=GREY, linewidth=0.6, linestyle=linestyle, zorder=1)


def legend(figure: Figure, styles: Iterable[Style], columns: int = 4) -> None:
    """The key to these series, above the figure."""
    keys = [Line2D([], [], **_POINTS | style) for style in styles]
    figure_legend(figure, keys, columns=columns)
