"""The figures of the ODE study."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from cardiodyn.array_types import Arrays
from cardiodyn.plots.forest import forest, mark, points, with_interval
from cardiodyn.plots.style import (
    BLACK,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    Plate,
    class_colours,
    figure_legend,
    first_of,
    letter,
    new_figure,
    plain,
    short,
)
from cardiodyn.studies.ode.paper import CLASSES, CLASSIFIERS, HEIGHT_WIDTH, W0_W1

_COLOURS = class_colours(CLASSES)
# As many names as can be read along an axis.
_MOST_RECORDS = 48
_W0 = "$w_0$ (s$^{-2}$)"
_W1 = "$w_1$ (s$^{-1}$)"
_PROTOCOLS = {"within_record": "Folds within each record", "held_out": "Each person held out"}
_CLASSIFIERS = {
    HEIGHT_WIDTH: mark(GREEN, "v", "Height and width alone"),
    W0_W1: mark(PURPLE, "D", "$w_0$ and $w_1$ alone"),
    "ode": mark(ORANGE, "o", "Both (ODE)"),
    "odet": mark(BLACK, "s", "Both, with time-varying $w$ (ODET)"),
    "nn": mark(SKY, "^", "Neural network (NN)"),
    "majority": mark(GREY, "o", "Commoner class"),
}


def fig1_2_fits(examples: Arrays) -> Plate:
    figure = new_figure(5.2)
    panels = figure.subplots(3, 2, sharex=True, height_ratios=[2, 1, 1])
    ms = 1000 * examples["times_s"]
    for number, (name, column) in enumerate(zip(CLASSES, panels.T, strict=True), start=1):
        top = column[0]
        top.plot(ms, examples[f"{name}_observed"], "o", ms=3, color=GREY, label="filtered ECG")
        top.plot(ms, examples[f"{name}_spline"], color=SKY, label="B-spline")
        top.plot(ms, examples[f"{name}_constant"], color=ORANGE, label="constant ODE")
        top.plot(ms, examples[f"{name}_varying"], "--", color=BLACK, label="time-varying ODE")
        top.set(title=f"Figure {number}: {name} beat", ylabel="ECG (mV)")
        for axes, w, unit in zip(column[1:], ("w0", "w1"), (_W0, _W1), strict=True):
            axes.plot(ms, np.full(len(ms), examples[f"{name}_{w}"]), color=ORANGE)
            axes.plot(ms, examples[f"{name}_{w}_curve"], "--", color=BLACK)
            pooled = examples[f"{name}_{w}_pooled"]
            axes.plot(ms, pooled, ":", color=GREEN, label="time-varying, pooled")
            axes.set_ylabel(unit)
        column[-1].set_xlabel("Time from the annotation (ms)")
    letter(panels.flat)
    handles = [*panels[0, 0].lines, panels[1, 0].lines[-1]]
    figure_legend(figure, handles, "outside lower center")
    return Plate(
        figure,
        f"a, b: the filtered ECG of {_beat_names(examples)}, with the spline and the nearest "
        "solution of each fitted equation. c–f: the beat's own coefficients, and those pooled "
        f"over all {examples['normal_count']:,} normal or {examples['abnormal_count']:,} abnormal "
        "beats. Nothing is trained, so there is no split.",
    )


def fig3_4_step(examples: Arrays) -> Plate:
    return _responses(examples, "step", 3, "s$^2$")


def fig5_6_impulse(examples: Arrays) -> Plate:
    return _responses(examples, "impulse", 5, "s")


def accuracy(summary: pd.DataFrame, within: pd.DataFrame, held_out: pd.DataFrame) -> Plate:
    figure = new_figure(6.3)
    grid = figure.add_gridspec(2, 1, height_ratios=[1, 2.15])
    above, below = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    titles = {name: style["label"] for name, style in _CLASSIFIERS.items()}
    means = above.subplots(1, 2, sharex=True, sharey=True)
    for axes, (protocol, title) in zip(means, _PROTOCOLS.items(), strict=True):
        rows = summary[summary["protocol"] == protocol]
        named, styled = ("classifier", titles), ("classifier", _CLASSIFIERS)
        forest(axes, rows, with_interval("accuracy"), named, styled, decimals=3)
        axes.set(title=title, xlabel="Mean accuracy over the records")

    # The tables' last row is their mean.
    records = within.iloc[:-1]
    tables = records.head(_MOST_RECORDS), held_out.iloc[:-1].head(_MOST_RECORDS)
    panels = below.subplots(2, 1, sharex=True)
    for axes, table, title in zip(panels, tables, _PROTOCOLS.values(), strict=True):
        _accuracy_by_record(axes, table)
        axes.set(title=title, ylabel="Accuracy")
    published = tables[0]["paper_accuracy_ode"]
    if published.notna().any():
        at = np.arange(len(published)) - 0.22
        panels[0].plot(at, published, "x", ms=4, color=VERMILION, label="ODE in the paper")
    _name_records(panels[1], tables[0])
    letter([*means, *panels])
    figure_legend(figure, panels[0].get_legend_handles_labels()[0], "outside lower center")
    return Plate(
        figure,
        f"Accuracy on {_size(records)}. a, b: means with 95% intervals over people. c, d: each "
        "record, on two scales. w0 and w1 are the equation's coefficients; height and "
        "width are those of the QRS complex. All classifiers but the network and the commoner "
        "class of the training beats are support vector machines."
        + first_of(_MOST_RECORDS, len(records), "records", "table1.tsv, with table1_held_out.tsv,"),
    )


def _accuracy_by_record(axes: Axes, table: pd.DataFrame) -> None:
    at = np.arange(len(table))
    axes.hlines(table["majority_rate"], at - 0.4, at + 0.4, color=GREY, label="commoner class")
    for name, shift in zip(CLASSIFIERS, (-0.22, 0, 0.22), strict=True):
        style = _CLASSIFIERS[name] | {"label": name.upper(), "markersize": 3.5}
        points(axes, at + shift, table[[f"accuracy_{name}"]], style, vertical=True)


def stability(table: pd.DataFrame) -> Plate:
    figure = new_figure(2.8)
    axes = figure.subplots()
    shown = table.head(_MOST_RECORDS)
    at = np.arange(len(shown))
    axes.axhline(50, color=GREY, lw=0.6, ls=":")
    axes.vlines(
        at, 100 * shown["stable_normal"], 100 * shown["stable_abnormal"], color=GREY, lw=0.6
    )
    for name, marker in zip(CLASSES, "os", strict=True):
        axes.plot(at, 100 * shown[f"stable_{name}"], marker, ms=5, color=_COLOURS[name], label=name)
    axes.set(ylabel="Stable beats (%)", ylim=(-4, 104))
    _name_records(axes, shown)
    figure_legend(figure, axes.get_legend_handles_labels()[0], "outside lower center")
    holds = (table["pattern"] == "holds").sum()
    turned = (table["pattern"] == "reversed").sum()
    return Plate(
        figure,
        f"The share of stable constant-coefficient equations among {_size(table)}. The paper has "
        f"normal beats at the top and abnormal ones at the bottom; that is so in {holds} records "
        f"and reversed in {turned}. Nothing is trained, so there is no split."
        + first_of(_MOST_RECORDS, len(table), "records", "stability.tsv"),
    )


def w0_by_filter(scan: pd.DataFrame) -> Plate:
    figure = new_figure(3.1)
    panels = figure.subplots(1, 2, sharey=True)
    styles = list(zip((BLACK, GREEN, SKY, VERMILION, GREY), "osv^D", strict=True))
    for axes, name in zip(panels, CLASSES, strict=True):
        rows = scan[scan["label"] == name].sort_values("half_window_s", kind="stable")
        designs = rows.groupby("filter", sort=False)
        for (design, line), (colour, marker) in zip(designs, styles, strict=True):
            ms = 1000 * 2 * line["half_window_s"]
            axes.plot(ms, line["w0_median"], marker=marker, ms=3, color=colour, label=design)
            axes.fill_between(ms, line["w0_q1"], line["w0_q3"], color=colour, alpha=0.12, lw=0)
        axes.axhline(rows["paper_w0"].iloc[0], color=BLACK, ls="--", lw=0.8, label="paper's beat")
        axes.set(title=f"{name.capitalize()} beats", xlabel="Length of the centred window (ms)")
    panels[0].set_ylabel(_W0)
    figure_legend(figure, panels[0].get_legend_handles_labels()[0], "outside lower center")
    counts = scan.groupby("label")["beats"].max()
    return Plate(
        figure,
        f"{letter(panels)}Median and quartiles of w0 over the {counts['normal']:,} normal and "
        f"{counts['abnormal']:,} abnormal beats of {scan['record'].iloc[0]}, under each filter "
        "design. Nothing is trained, so there is no split.",
    )


def _responses(examples: Arrays, kind: str, first_number: int, unit: str) -> Plate:
    figure = new_figure(3.9)
    panels = figure.subplots(2, 2, sharex=True)
    for number, (name, column) in enumerate(zip(CLASSES, panels.T, strict=True), first_number):
        ours = "", f"Figure {number}: {name}", _COLOURS[name]
        papers = "paper_", "In the paper", GREY
        for axes, (whose, title, colour) in zip(column, (ours, papers), strict=True):
            w0, w1, response = (examples[f"{name}_{whose}{part}"] for part in ("w0", "w1", kind))
            axes.plot(examples["response_s"], response, color=colour, lw=0.7)
            axes.set_title(f"{title}, $w_0$ = {w0:.0f}, $w_1$ = {w1:.2f}".replace("-", "−"))
            axes.set_ylabel(f"Response ({unit})")
            axes.locator_params(axis="y", nbins=4)
        column[-1].set_xlabel("Time (s)")
    letter(panels.flat)
    return Plate(
        figure,
        f"Unit-{kind} response of 1 / (s² + w1 s + w0), with w0 in 1/s² and w1 in 1/s. a, b: "
        f"{_beat_names(examples)}, one beat each and no split. c, d: the coefficients that "
        "the paper states for its two beats.",
    )


def _beat_names(examples: Arrays) -> str:
    return (
        f"normal beat {examples['normal_number']} and abnormal beat {examples['abnormal_number']} "
        f"of {examples['record']}"
    )


def _size(table: pd.DataFrame) -> str:
    beats = int(table[list(CLASSES)].sum().sum())
    return f"{beats:,} beats in {len(table)} records of {table['subject'].nunique()} people"


def _name_records(axes: Axes, table: pd.DataFrame) -> None:
    names = [plain(short(name)) for name in table["record"]]
    crowded = sum(map(len, names)) > 70
    axes.set_xticks(range(len(names)), names, rotation=90 if crowded else 0)
    axes.set_xlabel("Record")
