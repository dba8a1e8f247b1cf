"""The ellipsoids' axes in the two groups, and how well they tell the groups apart."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from cardiodyn.plots.forest import baseline, forest, legend, mark
from cardiodyn.plots.style import (
    BLACK,
    GREY,
    ORANGE,
    Plate,
    class_colours,
    letter,
    new_figure,
    plain,
)
from cardiodyn.plots.wavelet.people import (
    group_legend,
    head_count,
    person_strips,
    strips_caption,
    with_usual_scales,
)
from cardiodyn.studies.wavelet.axes import AXES, JOINT, RECORDED, UNIT_VARIANCE, scaled
from cardiodyn.studies.wavelet.settings import CHOSEN, MAIN


def fig7_axes(segments: pd.DataFrame, separation: pd.DataFrame) -> Plate:
    segments = with_usual_scales(segments, separation)
    figure = new_figure(6.2)
    grid = figure.subplots(len(AXES), 2, sharex=True)
    columns = ((RECORDED, segments, "mV"), (UNIT_VARIANCE, scaled(segments), "ECG SDs"))
    for panels, (scaling, table, unit) in zip(grid.T, columns, strict=True):
        for axes, (column, name) in zip(panels, AXES.items(), strict=True):
            person_strips(axes, table, column)
            axes.set(title=f"{name}, {scaling}", ylabel=f"{unit} √samples")
            axes.set_yscale("log")
            axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axes.yaxis.set_major_formatter(FormatStrFormatter("%g"))
            axes.yaxis.set_minor_formatter(NullFormatter())
            if axes is not panels[-1]:
                axes.set_xlabel("")
    group_legend(figure, segments)
    return Plate(
        figure,
        f"{letter(grid.T.flat)}The ellipsoids' axes with the {segments['scale_count'].iloc[0]} "
        "scales that training most often chooses, on logarithmic axes; mV are nominal. "
        f"{strips_caption(segments)}",
    )


def fig8_held_out(separation: pd.DataFrame) -> Plate:
    everyone = separation[separation["n_people"] == separation["n_people"].max()]
    readings = {reading: plain(reading) for reading in everyone["reading"]}
    scalings = {
        RECORDED: mark(BLACK, "o", RECORDED, markersize=3.5),
        UNIT_VARIANCE: mark(ORANGE, "D", UNIT_VARIANCE, markersize=3),
    }
    figure = new_figure(1.05 + 0.2 * len(readings))
    titles = {name: AXES[name] for name in ("sd1", "sd2_sd3")}
    titles |= {JOINT: "Three axes", "ecg_sd": "ECG's SD", "roughness": "Roughness"}
    panels = figure.subplots(1, len(titles), sharex=True, sharey=True)
    for axes, (quantity, title) in zip(panels, titles.items(), strict=True):
        rows = everyone[everyone["quantity"] == quantity]
        named, styled = ("reading", readings), ("scaling", scalings)
        forest(axes, rows, ["held_out_accuracy"], named, styled, percent=True)
        baseline(axes, 50, "--")
        axes.set(title=title, xlabel="Accuracy (%)", xlim=(-3, 103), xticks=[0, 50, 100])
    legend(figure, scalings.values())
    return Plate(
        figure,
        f"{letter(panels)}Balanced accuracy on segments, healthy against patients "
        f"({everyone['people'].iloc[0]}), under each reading of the paper. Each person is held "
        "out in turn. Dashed: chance.",
    )


def fig9_joint(segments: pd.DataFrame, separation: pd.DataFrame) -> Plate:
    everyone = separation[separation["n_people"] == separation["n_people"].max()]
    results = everyone[everyone["scaling"] == RECORDED].set_index(["reading", "quantity"])
    shown = with_usual_scales(segments, separation)
    count = shown["scale_count"].iloc[0]
    shown = shown.assign(second=shown["sd2"] / shown["sd1"], third=shown["sd3"] / shown["sd1"])
    figure = new_figure(2.8)
    shape, rough, scores = figure.subplots(1, 3, width_ratios=[5, 5, 4])
    letter([shape, rough, scores])
    rough.sharey(shape)
    _clouds(shape, shown, "second")
    shape.set(title="The ellipsoid's shape", xlabel="SD2 / SD1", ylabel="SD3 / SD1")
    _clouds(rough, shown, "roughness")
    rough.set(title="Against roughness", xlabel="Roughness of the ECG")
    _held_out_bars(scores, results)
    group_legend(figure, shown)
    return Plate(
        figure,
        f"{len(shown):,} segments of {head_count(shown)}. a, b: with the {count:g} scales that "
        "training most often chooses; large dots are people's medians. Roughness is the standard "
        "deviation (SD) of the steps between samples, over the ECG's. c: each person is held out "
        "in turn, and the others choose scales and boundary. Grey: no wavelet. Dashed: chance.",
    )


def _clouds(axes: Axes, segments: pd.DataFrame, across: str) -> None:
    for label, colour in class_colours(segments["label"]).items():
        own = segments[segments["label"] == label]
        people = own.groupby("subject")[[across, "third"]].median()
        axes.plot(own[across], own["third"], ".", color=colour, ms=2.5, mew=0, alpha=0.4)
        axes.plot(
            people[across], people["third"], "o", c=colour, ms=4.5, mec="w", mew=0.5, zorder=3
        )


def _held_out_bars(axes: Axes, results: pd.DataFrame) -> None:
    names = {
        (CHOSEN, JOINT): "Three axes",
        (CHOSEN, "sd1"): AXES["sd1"],
        (CHOSEN, "sd2_sd3"): AXES["sd2_sd3"],
        (MAIN, "roughness"): "Roughness",
        (MAIN, "ecg_sd"): "ECG's SD",
    }
    right = results.loc[list(names), "held_out_right"]
    shades = [BLACK if reading == CHOSEN else GREY for reading, _ in names]
    bars = axes.barh(list(names.values()), right, 0.6, color=shades)
    axes.bar_label(bars, label_type="center", color="white")
    people = results["n_people"].iloc[0]
    axes.axvline(people / 2, color=GREY, ls="--", lw=0.7, zorder=0)
    axes.set(title="Held out", xlabel=f"People right, of {people}", xlim=(0, people))
    axes.invert_yaxis()
