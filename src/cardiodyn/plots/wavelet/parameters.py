"""The surrogate test, and the curves from which delays, dimensions and lags are read."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from cardiodyn.array_types import Arrays
from cardiodyn.plots.style import (
    BLACK,
    GREY,
    Plate,
    letter,
    new_figure,
    plain,
)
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
    figure = new_figure(5.2)
    own = colours(tests)
    panels = figure.subplot_mosaic("ab;cc;dd")
    letter(panels.values())
    for place, index in zip("ab", tests.drop_duplicates("label").index, strict=True):
        axes = panels[place]
        test = tests.loc[index]
        axes.hist(saved["ami"][index], bins=12, color=GREY)
        axes.axvline(test["ami_bits"], color=own[index], lw=2)
        axes.set(
            title=f"{plain(test['label'])}, {test['record']}: p = {test['p_value']:g}",
            xlabel="AMI at lag 1 (bits)",
            ylabel="Surrogates",
        )
        axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    for place, values, title in (
        ("c", "", "The paper's way"),
        ("d", "scores_", "On normal scores"),
    ):
        axes = panels[place]
        for prefix, marker in ((f"{values}control_", "^"), (values, "o")):
            excess = tests[f"{prefix}ami_bits"] - tests[f"{prefix}surrogate_mean_bits"]
            person_dots(axes, tests, excess, tests[f"{prefix}rejected"], marker)
        axes.axhline(0, color=GREY, lw=0.6, zorder=0)
        axes.set(title=title, ylabel="Excess AMI (bits)")
    panels["c"].legend(
        [Line2D([], [], ls="", marker=marker, ms=3.4, color=BLACK) for marker in "o^"],
        ["ECG", "control: simulated linear noise"],
        loc="lower right",
        bbox_to_anchor=(1, 0.97),
        ncols=2,
        handletextpad=0,
    )
    return Plate(
        figure,
        f"One {saved['segment_s']:g} s segment each of {head_count(tests)}; no split. a, b: "
        f"average mutual information (AMI) of an ECG (line) and its {saved['ami'].shape[1]} "
        "surrogates. c: AMI less the surrogates' mean, filled where linearity is rejected. "
        "d: the same after the values are replaced by Gaussian ones of equal rank.",
    )


def fig2_delays(segments: pd.DataFrame, saved: Arrays) -> Plate:
    figure = new_figure(3.4)
    first = segments[segments["segment"] == 0]
    panels = figure.subplot_mosaic("aa;bc")
    letter(panels.values())
    person_strips(panels["a"], segments, "delay_samples")
    panels["a"].set(title="Delay at the first minimum of the AMI", ylabel="Delay (samples)")
    _curves(panels["b"], first, saved["ami"][:, 1 : 2 * first["delay_samples"].max() + 1], 1)
    panels["b"].set(title="AMI", xlabel="Delay (samples)", ylabel="AMI (bits)")
    _curves(panels["c"], first, 100 * saved["false_shares"], 1)
    panels["c"].axhline(100 * float(saved["threshold"]), color=BLACK, ls="--", lw=0.7)
    panels["c"].set(title="False nearest neighbours", xlabel="Dimension", ylabel="False (%)")
    group_legend(figure, first)
    return Plate(
        figure,
        f"Delays and dimensions at {saved['fs_hz']:g} Hz. a: {strips_caption(segments)} b, c: "
        "the filled dots' curves. AMI: average mutual information. Dashed: the threshold.",
    )


def fig5_lags(segments: pd.DataFrame, saved: Arrays) -> Plate:
    first = segments[(segments["reading"] == MAIN) & (segments["segment"] == 0)]
    candidates = segments[segments["candidate"]]
    figure = new_figure(2.7)
    lags, curves = figure.subplots(1, 2)
    letter([lags, curves])
    counts = candidates.groupby(["scale_count", "lag"]).size().reset_index(name="segments")
    areas = 4 + 60 * counts["segments"] / counts["segments"].max()
    lags.scatter(counts["scale_count"], counts["lag"], areas, BLACK, lw=0)
    for _, usual in counts.loc[counts.groupby("scale_count")["segments"].idxmax()].iterrows():
        place = usual["scale_count"], usual["lag"]
        lags.annotate(f"{usual['segments']:,}", place, (6, -9), textcoords="offset points")
    lags.axline((0, 0), slope=0.5, color=GREY, ls="--", lw=0.7, zorder=0)
    lags.set_xticks(counts["scale_count"].unique())
    lags.set(title="Integer lag", xlabel="Number of scales", ylabel="Lag (places in z)")
    lags.set(xlim=(0, 1.2 * counts["scale_count"].max()), ylim=(0, None))
    _curves(curves, first, saved["autocorrelations"][:, : 2 * first["lag"].max() + 1], 0)
    curves.axhline(0, color=GREY, lw=0.6)
    curves.set(title="Autocorrelation of z", xlabel="Lag (places in z)", ylabel="Correlation")
    group_legend(figure, first)
    return Plate(
        figure,
        f"Lags of z, the flattened transform; no split. a: {first['segments'].sum():,} segments "
        f"of {head_count(first)}. Dots grow with the number of segments, which is given at the "
        "commonest lag. Dashed: half the number of scales. b: the first segments of the "
        f"paper-sized comparison, with {len(saved['scales'])} scales.",
    )


def _curves(axes: Axes, people: pd.DataFrame, curves: np.ndarray, start: int) -> None:
    """A line for each person of the small comparison, which has as many people as the paper's."""
    for curve, colour, shown in zip(curves, colours(people), people["in_paper"], strict=True):
        if shown:
            axes.plot(start + np.arange(len(curve)), curve, color=colour, lw=0.6)
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
