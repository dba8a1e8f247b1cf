"""Figures in which each point is a person."""

import math
from itertools import permutations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.hrv.units import UNITS
from cardiodyn.plots.forest import baseline, forest, mark
from cardiodyn.plots.ordinal.names import BALANCED, GRIDS, capital, cohort_title
from cardiodyn.plots.style import (
    BLACK,
    GREY,
    ORANGE,
    PURPLE,
    Plate,
    class_colours,
    letter,
    new_figure,
)
from cardiodyn.studies.ordinal import design
from cardiodyn.studies.ordinal.lecture import PATTERNS, TABLES, WORDS

_COLOURS = class_colours([design.CHF, design.HEALTHY])
_MARKERS = {design.CHF: "x", design.HEALTHY: "o"}
_NO_PATTERN = "no pattern"
_TIE_RULES = {
    design.TIES_RISING: mark(ORANGE, "s", design.TIES_RISING),
    design.TIES_RANDOM: mark(PURPLE, "o", design.TIES_RANDOM),
    _NO_PATTERN: mark(BLACK, "^", _NO_PATTERN),
}


def patterns(features: Arrays) -> Plate:
    lag, length = WORDS[0]
    shapes = list(permutations(range(1, length + 1)))
    places = np.arange(1, len(shapes) + 1)
    names = [design.perm_name(lag, length, index) for index in places.tolist()]
    figure = new_figure(4.2)
    *panels, key = figure.subplots(3, sharex=True, height_ratios=[6, 6, 1])
    for axes, grid in zip(panels, design.GRIDS, strict=True):
        groups = _groups(features, grid, "unfiltered", names)
        for shift, (label, values) in zip((-0.17, 0.17), groups.items(), strict=True):
            _scatter(axes, np.tile(places + shift, len(values)), values.ravel(), label, 7)
        axes.axhline(1 / len(shapes), color=GREY, lw=0.6, ls=":")
        axes.set(title=capital(GRIDS[grid]), ylabel="Probability")
        axes.tick_params(axis="x", length=0)
    panels[0].set_ylim(0, max(axes.get_ylim()[1] for axes in panels))
    panels[1].sharey(panels[0])
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper left", ncols=2)
    for place, shape in zip(places, shapes, strict=True):
        key.plot(place + np.linspace(-0.28, 0.28, length), shape, ".-", c=BLACK, lw=0.6, ms=2.5)
    labels = [f"{i}\n{''.join(map(str, shape))}" for i, shape in enumerate(shapes, 1)]
    key.set_xticks(places, labels, size="x-small")
    key.set(yticks=[], xlim=(0.4, len(shapes) + 0.6), ylim=(0.5, length + 0.5))
    key.set_xlabel("Index I, and the rank of each interval in the pattern")
    key.spines[:].set_visible(False)
    key.tick_params(length=0)
    return Plate(
        figure,
        f"{letter(panels)}Probability of each pattern of {length} unfiltered RR intervals at lag "
        f"{lag}, one mark for each of {_sizes(features)}; nothing is fitted. Dotted: all patterns "
        "equally likely. Equal intervals count as rising, so ties favour pattern 1, more so on a "
        "coarser clock.",
    )


def pairs(features: Arrays, margins: pd.DataFrame, scores: pd.DataFrame) -> Plate:
    shown = f"grid == '{design.COMMON}' and filter == 'filtered'"
    margins = margins.query(shown).fillna("")
    scores = scores.query(shown)
    tested = scores[scores["protocol"] == design.HELD_OUT].set_index(["cohort", "rule"])
    n_rows = math.ceil(len(margins) / 2)
    figure = new_figure(0.3 + 2.4 * n_rows)
    for place, row in enumerate(margins.itertuples(), 1):
        axes = figure.add_subplot(n_rows, 2, place)
        for label, values in _groups(features, row.grid, row.filter, [row.x, row.y]).items():
            _scatter(axes, values[:, 0], values[:, 1], label, 18)
        axes.margins(0.08)
        x, y = np.meshgrid(axes.get_xlim(), axes.get_ylim())
        decision = row.weight_x * x + row.weight_y * y + row.offset
        axes.contour(
            x,
            y,
            decision,
            [-1, 0, 1],
            colors=BLACK,
            linestyles=["--", "-", "--"],
            linewidths=[0.6, 1, 0.6],
        )
        axes.set(xlabel=_axis_label(row.x, row.pattern_x), ylabel=_axis_label(row.y, row.pattern_y))
        accuracy = tested.at[(row.cohort, row.rule), "accuracy"]
        chosen = " (best of each kind)" if row.rule == design.BEST_PAIR else ""
        axes.set_title(f"Training errors {row.training_errors}, held out {accuracy:.0%}{chosen}")
        axes.locator_params(nbins=5)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper left", ncols=2)
    return Plate(
        figure,
        f"{letter(figure.axes)}Linear SVMs (solid) with their margins (dashed), fitted to all "
        f"{_sizes(features)}, on filtered intervals timed by one clock, with ties counted as "
        "rising. The held-out accuracy leaves out one person at a time from the scaling, the fit "
        "and, in the last panel, the choice of features. sdNN is the intervals' standard "
        "deviation, and VLF their power at very low frequencies.",
    )


def ties(features: Arrays, controls: pd.DataFrame) -> Plate:
    figure = new_figure(3.5)
    grid = figure.add_gridspec(1, 2, width_ratios=[1, 2.3])
    left, right = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    axes = left.subplots()
    variant = design.COMMON, "unfiltered"
    shares = 100 * features["tie_shares"][design.VARIANTS.index(variant)]
    first = features["cohorts"] == features["cohorts"][0]
    for label, deviations in _groups(features, *variant, ["sdNN"]).items():
        members = first & (features["is_chf"] == (label == design.CHF))
        _scatter(axes, deviations[:, 0], shares[members], label, 18)
    axes.set(title="Ties in each person", ylabel="Words with a tie (%)")
    axes.set_xlabel("Standard deviation of\nthe intervals (ms)")
    axes.legend(handletextpad=0.1)

    panels = right.subplots(1, 2, sharex=True, sharey=True)
    for axes, protocol in zip(panels, (design.HELD_OUT, design.FROZEN), strict=True):
        _accuracy_by_tie_rule(axes, controls[controls["protocol"] == protocol])
    letter([*left.axes, *panels])
    panels[0].set_title("Held out")
    panels[1].set_title("Frozen, on other people")
    right.legend(
        *axes.get_legend_handles_labels(),
        loc="outside lower right",
        ncols=3,
        columnspacing=0.8,
        handletextpad=0,
    )
    frozen = controls[controls["protocol"] == design.FROZEN].iloc[0]
    draws = controls.loc[controls["version"] == design.TIES_RANDOM, "draws"].iloc[0]
    lag, length = WORDS[0]
    return Plate(
        figure,
        f"a: the share of unfiltered words ({length} intervals at lag {lag}) that hold two "
        f"equal intervals, in {_sizes(features)}, all timed by one clock. b: accuracy on "
        "them, with each left out in turn from the choice of feature and threshold. c: the "
        f"same rules, unchanged, on {frozen['n_chf']} other patients and {frozen['n_healthy']} "
        f"other healthy people. Bars are 95% intervals. Marks and bars are means over {draws} "
        "random orders of the ties, and over the lecture's five patterns. Dotted: chance.",
    )


def _accuracy_by_tie_rule(axes: Axes, scores: pd.DataFrame) -> None:
    titles = {
        design.BEST_ORDINAL: "Best pattern",
        **dict.fromkeys(PATTERNS, "The lecture's five"),
        design.TIE_SHARE: "Share of ties",
        "sdNN": "Standard deviation",
    }
    scores = scores.assign(row=scores["rule"].map(titles) + ",\n" + scores["filter"])
    # No rule for ties changes these two, so they are drawn once.
    no_pattern = scores["rule"].isin([design.TIE_SHARE, "sdNN"])
    once = scores[no_pattern & (scores["version"] == design.TIES_RISING)]
    shown = pd.concat([scores[~no_pattern], once.assign(version=_NO_PATTERN)])
    means = shown.groupby(["row", "version"])[BALANCED].mean().reset_index()
    names = [f"{title},\n{filtering}" for title in titles.values() for filtering in TABLES]
    rows = "row", {name: name for name in names}
    forest(axes, means, BALANCED, rows, ("version", _TIE_RULES), percent=True)
    baseline(axes, 50, ":")
    axes.set_xlabel("Balanced accuracy (%)")


def _groups(features: Arrays, grid: str, filtering: str, names: list[str]) -> dict[str, Floats]:
    """The named features of the first cohort's classes; NaN for one that is undefined."""
    values = features["values"][design.VARIANTS.index((grid, filtering))]
    values = pd.DataFrame(values, columns=features["names"]).reindex(columns=names).to_numpy()
    first = features["cohorts"] == features["cohorts"][0]
    is_chf = features["is_chf"]
    return {design.CHF: values[first & is_chf], design.HEALTHY: values[first & ~is_chf]}


def _sizes(features: Arrays) -> str:
    chf, healthy = map(len, _groups(features, *design.VARIANTS[0], []).values())
    cohort = cohort_title(features["cohorts"][0])
    return f"{chf} people with heart failure (CHF) and {healthy} healthy ones ({cohort})"


def _scatter(axes: Axes, x: Floats, y: Floats, label: str, size: float) -> None:
    width = 0.2 * size**0.5 if label == design.CHF else 0
    axes.scatter(x, y, size, _COLOURS[label], marker=_MARKERS[label], lw=width, label=label)


def _axis_label(name: str, pattern: str) -> str:
    if perm := design.parse_perm(name):
        return f"Probability of {pattern} at lag {perm[0]}"
    unit = UNITS.get(name, "bits")
    return f"{name} ({unit})" if unit else name
