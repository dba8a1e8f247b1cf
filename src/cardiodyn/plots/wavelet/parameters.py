"""The surrogate test, and the curves from which delays, dimensions and lags are read."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from cardiodyn.array_types import Arrays
from cardiodyn.plots.style import BLACK, GREY, Plate, new_figure, plain
from cardiodyn.plots.wavelet.people import (
    colours,
    group_legend,
    head_count,
    person_dots,
    person_strips,
    strips_caption,
)
from cardiodyn.studies.wavelet.settings import MAIN


def fig1_surrogates(tests: pd.DataFrame, saved: Arrays) -> Plate:
    figure = new_figure(3.6)
    own = colours(tests)
    panels = figure.subplot_mosaic("ab;cc")
    for letter, index in zip("ab", tests.drop_duplicates("label").index, strict=True):
        axes = panels[letter]
        test = tests.loc[index]
        axes.hist(saved["ami"][index], bins=12, color=GREY)
        axes.axvline(test["ami_bits"], color=own[index], lw=2)
        axes.set(
            title=f"({letter}) {plain(test['label'])}, {test['record']}: p = {test['p_value']:g}",
            xlabel="AMI at lag 1 (bits)",
            ylabel="Surrogates",
        )
        axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    axes = panels["c"]
    for prefix, marker in (("control_", "^"), ("", "o")):
        excess = tests[f"{prefix}ami_bits"] - tests[f"{prefix}surrogate_mean_bits"]
        person_dots(axes, tests, excess, tests[f"{prefix}rejected"], marker)
    axes.axhline(0, color=GREY, lw=0.6, zorder=0)
    axes.set(title="(c) Filled where linearity is rejected", ylabel="Excess AMI (bits)")
    axes.legend(
        [Line2D([], [], ls="", marker=marker, ms=3.4, color=BLACK) for marker in "o^"],
        ["ECG", "control: simulated linear noise"],
        loc="lower right",
        bbox_to_anchor=(1, 0.97),
        ncols=2,
        handletextpad=0,
    )
    return Plate(
        figure,
        f"One {saved['segment_s']:g} s segment each of {head_count(tests)}; no split. (a, b) "
        f"Average mutual information (AMI) of an ECG (line) and its {saved['ami'].shape[1]} "
        "surrogates. (c) AMI less the surrogates' mean.",
    )


def fig2_delays(segments: pd.DataFrame, saved: Arrays) -> Plate:
    figure = new_figure(3.4)
    first = segments[segments["segment"] == 0]
    panels = figure.subplot_mosaic("aa;bc")
    person_strips(panels["a"], segments, "delay_samples")
    panels["a"].set(title="(a) Delay at the first minimum of the AMI", ylabel="Delay (samples)")
    _curves(panels["b"], first, saved["ami"][:, 1 : 2 * first["delay_samples"].max() + 1], 1)
    panels["b"].set(title="(b) AMI", xlabel="Delay (samples)", ylabel="AMI (bits)")
    _curves(panels["c"], first, 100 * saved["false_shares"], 1)
    panels["c"].axhline(100 * float(saved["threshold"]), color=BLACK, ls="--", lw=0.7)
    panels["c"].set(title="(c) False nearest neighbours", xlabel="Dimension", ylabel="False (%)")
    group_legend(figure, first)
    return Plate(
        figure,
        f"Delays and dimensions at {saved['fs_hz']:g} Hz. (a) {strips_caption(segments)} (b, c) "
        "The filled dots' curves. AMI: average mutual information. Dashed: the threshold.",
    )


def fig5_lags(segments: pd.DataFrame, saved: Arrays) -> Plate:
    segments = segments[segments["reading"] == MAIN]
    figure = new_figure(2.25)
    first = segments[segments["segment"] == 0]
    lags, curves = figure.subplots(1, 2, width_ratios=[3, 2])
    person_strips(lags, segments, "lag")
    lags.set(title="(a) Integer lag", ylabel="Lag (places in z)")
    lags.yaxis.set_major_locator(MaxNLocator(integer=True))
    _curves(curves, first, saved["autocorrelations"][:, : 2 * first["lag"].max() + 1], 0)
    curves.axhline(0, color=GREY, lw=0.6)
    curves.set(title="(b) Autocorrelation of z", xlabel="Lag (places in z)", ylabel="R")
    group_legend(figure, first)
    return Plate(
        figure,
        f"Lags of z, the flattened transform of {len(saved['scales'])} scales. (a) "
        f"{strips_caption(segments)} (b) R of Eq. 1 for the filled dots.",
    )


def _curves(axes: Axes, people: pd.DataFrame, curves: np.ndarray, start: int) -> None:
    """A line for each person of the small comparison, which has as many people as the paper's."""
    for curve, colour, shown in zip(curves, colours(people), people["in_paper"], strict=True):
        if shown:
            axes.plot(start + np.arange(len(curve)), curve, color=colour, lw=0.6)
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
