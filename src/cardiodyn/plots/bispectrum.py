"""Figures of the bispectrum study."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from cardiodyn.array_types import Arrays
from cardiodyn.plots import style
from cardiodyn.plots.forest import Style, Styles, baseline, forest, mark
from cardiodyn.plots.style import (
    MOST_CLASSES,
    Plate,
    class_colours,
    figure_legend,
    first_of,
    letter,
    new_figure,
    plain,
    short,
)
from cardiodyn.studies.bispectrum.design import (
    ATRIAL,
    BISPECTRAL,
    CLASSIFIERS,
    ELM,
    N_AGAINST_T,
    NORMAL,
    SPLITS,
    TERMINATION,
    TITLES,
    TUNED_ELM,
)
from cardiodyn.studies.bispectrum.paper import AF_BAND_HZ, NORMAL_PEAK_HZ, published

_COLOURS = (style.SKY, style.GREEN, style.BLACK, style.GREY)
_MARKERS = "os^D"
_ACCURACY = ["accuracy", "low", "high"]
# The paper's regions, and nearly all of an ECG's bispectrum, lie below this.
_SHOWN_HZ = 30
_CHOICE_LABELS = {
    "base": "base reading",
    "segment_s": "{} s segments",
    "leads": "leads: {}",
    "amplitude": "{}",
    "scaling": "scaling: {}",
    "activation": "{} activation",
    "n_hidden": "{} neurons",
}
_MEASURE_LABELS = {
    "magnitude": "Mean |B| (recorded unit³)",
    "magnitude_unit_variance": "Mean |B| at unit variance",
    "spread": "Share of triangle with 90% of |B|",
    "bicoherence": "Mean squared bicoherence",
}


def fig1_af(af: Arrays, normal: Arrays) -> Plate:
    return _episode(af, normal, f"AF of class {af['label']}", "Figure 1")


def fig2_normal(af: Arrays, normal: Arrays) -> Plate:
    return _episode(normal, af, "normal ECG", "Figure 2")


def _episode(example: Arrays, other: Arrays, kind: str, original: str) -> Plate:
    figure = new_figure(4.4)
    panels = figure.subplot_mosaic("aa;bc", height_ratios=[1, 2])
    label, time_s, frequency_hz = str(example["label"]), example["time_s"], example["frequency_hz"]
    panels["a"].plot(time_s - time_s[0], example["signal"], color=class_colours([label])[label])
    panels["a"].set(title="Episode", xlabel="Time (s)", ylabel="First lead (SD)")
    peak = max(np.nanmax(own["magnitude"]) for own in (example, other))
    letter(panels.values())
    for place, name, title, scale, top in (
        ("b", "magnitude", "Its bispectrum", "|B| (SD³)", peak),
        ("c", "bicoherence", "The whole recording", "Squared bicoherence", 1),
    ):
        axes, values = panels[place], example[name].T
        mesh = axes.pcolormesh(frequency_hz, frequency_hz, values, vmin=0, vmax=top, cmap="YlGnBu")
        axes.set(title=title, xlabel="$f_1$ (Hz)", ylabel="$f_2$ (Hz)")
        axes.set(xlim=(0, _SHOWN_HZ), ylim=(0, 0.8 * _SHOWN_HZ), aspect="equal")
        figure.colorbar(mesh, label=scale)
        low, high = AF_BAND_HZ
        outline: Style = {"fill": False, "linewidth": 1}
        axes.add_patch(
            Rectangle((low, low), high - low, high - low, color=style.VERMILION, **outline)
        )
        axes.add_patch(Circle((NORMAL_PEAK_HZ, NORMAL_PEAK_HZ), 2, color=style.BLUE, **outline))
    in_episode, in_recording = example["n_segments"]
    return Plate(
        figure,
        f"After the paper's {original}. a: {kind}, {example['key']} from {time_s[0]:g} s, in "
        "standard deviations (SD) of the lead. It is the episode of median energy in the "
        "recording of "
        f"median |B| among {example['of']}. The square is where the paper sees coupling in AF, "
        "and the circle where it sees it in normal ECG. Both figures have one colour scale. "
        f"FFT segments: {in_episode} in b, and {in_recording} in c. Nothing is fitted, so "
        "there is no split.",
    )


def atrial(table: pd.DataFrame, recordings: pd.DataFrame) -> Plate:
    af = recordings[recordings["used"] & (recordings["label"] != NORMAL)]
    classes = " / ".join(sorted(af["label"].unique()))
    titles = {
        TERMINATION: classes if classes == short(classes) else "All classes",
        N_AGAINST_T: "N against T",
    }
    tasks = table["task"].unique()
    figure = new_figure(2.5)
    left, right = figure.subfigures(1, 2, squeeze=False, width_ratios=[3, 1])[0]
    panels = left.subplots(1, len(tasks), sharex=True, sharey=True, squeeze=False)[0]
    table = table.assign(method=table.apply(_method, axis=1))
    methods = "method", {name: name for name in table["method"]}
    colours = {BISPECTRAL: mark(style.BLACK, "o", ""), ATRIAL: mark(style.BLUE, "o", "")}
    for axes, task in zip(panels, tasks, strict=True):
        rows = table[table["task"] == task]
        forest(axes, rows, _ACCURACY, methods, ("features", colours), percent=True)
        baseline(axes, 100 * rows["largest_class"].iloc[0], ":")
        axes.set(title=plain(titles[task]), xlabel="Accuracy (%)", xlim=(0, 102))
    panels[0].axvline(100 * published(TERMINATION, ELM).accuracy, c=style.BLACK, lw=0.7, ls="--")
    axes = right.subplots()
    _class_dots(axes, af.dropna(subset="atrial_hz").sort_values("label"), "atrial_hz")
    axes.set(title="First lead", ylabel="Atrial frequency (Hz)")
    return Plate(
        figure,
        f"{letter([*panels, axes])}Will atrial fibrillation go on (N), end in a minute (S) or end "
        f"at once (T)? Accuracy held out: means over {table['n_splits'].iloc[0]} splits of 50:50 "
        "by person, with bars that span 95% of them. Dotted: the largest class. Dashed: "
        f"published. ELM: extreme learning machine. {len(af)} recordings of "
        f"{af['subject'].nunique()} people; the last panel shows "
        "those in which beats were found, and their medians." + _classes_left_out(af),
    )


def _method(row: pd.Series) -> str:
    if row["classifier"] == TUNED_ELM:
        return f"The paper's classifier:\ntuned ELM, {row['episode']} episodes"
    return f"{row['features'].capitalize()},\n{row['classifier']}"


def accuracy(table1: pd.DataFrame) -> Plate:
    units = table1["episode"].unique()
    figure = new_figure(0.6 + 1.9 * len(units))
    grid = figure.subplots(len(units), len(TITLES), sharex=True, sharey=True, squeeze=False)
    for row, unit in zip(grid, units, strict=True):
        for axes, task in zip(row, TITLES, strict=True):
            rows = table1[(table1["task"] == task) & (table1["episode"] == unit)]
            _intervals(axes, rows, "split", ("classifier", _styles(CLASSIFIERS)))
        row[0].set_ylabel(f"Accuracy, {unit} episodes (%)")
    for top, bottom, title in zip(grid[0], grid[-1], TITLES.values(), strict=True):
        top.set_title(title)
        bottom.set_xlabel("Split by")
    _legend(figure, grid[0, 0])
    return Plate(
        figure,
        f"{letter(grid.flat)}The paper's Table 1 under three ways of splitting. The ANN, the SVM "
        "and the ELM take the base reading; the tuned ELM chooses its own inside each training "
        f"half. {_sample_note(table1, 'Bars span 95% of them.')}",
    )


def episode_length(tuned: pd.DataFrame) -> Plate:
    figure = new_figure(2.7)
    panels = figure.subplots(1, len(TITLES), sharey=True)
    for axes, (task, title) in zip(panels, TITLES.items(), strict=True):
        _intervals(axes, tuned[tuned["task"] == task], "episode", ("split", _styles(SPLITS, "by ")))
        axes.set(title=title, xlabel="Episode length")
    panels[0].set_ylabel("Accuracy (%)")
    _legend(figure, panels[0])
    return Plate(
        figure,
        f"{letter(panels)}The ELM with segment length, leads, scaling, activation and hidden size "
        "chosen inside each training half. At 'tuned' the episode length is chosen there too, "
        f"which a split by episode does not allow. {_sample_note(tuned, 'Bars span 95% of them.')}",
    )


def readings(table: pd.DataFrame) -> Plate:
    names = [
        _CHOICE_LABELS[choice].format(str(value).replace("_", " "))
        for choice, value in zip(table["varied"], table["value"], strict=True)
    ]
    table = table.assign(reading=names)
    order = {name: name for name in names}
    splits = "split", _styles(SPLITS, "by ", size=2.8)
    units = table["episode"].unique()
    figure = new_figure(0.8 + len(units) * (0.3 + 0.135 * len(order)))
    grid = figure.subplots(len(units), len(TITLES), sharex=True, sharey=True, squeeze=False)
    for row, unit in zip(grid, units, strict=True):
        for axes, task in zip(row, TITLES, strict=True):
            rows = table[(table["task"] == task) & (table["episode"] == unit)]
            forest(axes, rows, ["accuracy"], ("reading", order), splits, percent=True)
            _references(axes, rows, vertical=True)
        row[0].set_ylabel(f"{unit} episodes")
    for top, bottom, title in zip(grid[0], grid[-1], TITLES.values(), strict=True):
        top.set_title(title.replace(" at ", "\nat "))
        bottom.set_xlabel("Accuracy (%)")
    _legend(figure, grid[0, 0])
    return Plate(
        figure,
        f"{letter(grid.flat)}The ELM under the base reading of the paper, and with one choice "
        "changed at a time. Nothing is tuned. "
        f"{_sample_note(table, 'readings.tsv has their intervals.')}",
    )


def coupling(recordings: pd.DataFrame) -> Plate:
    used = recordings[recordings["used"]]
    figure = new_figure(2.5)
    panels = figure.subplots(1, 4)
    for axes, (name, label) in zip(panels, _MEASURE_LABELS.items(), strict=True):
        _class_dots(axes, used, name)
        axes.ticklabel_format(axis="y", scilimits=(-2, 3))
        axes.set(ylabel=label, yscale="log" if name == "magnitude" else "linear")
    return Plate(
        figure,
        f"{letter(panels)}The first lead's bispectrum, averaged over each recording; bars are "
        f"medians. {len(used)} recordings of {used['subject'].nunique()} people, with no split. "
        f"Recorded units ({', '.join(used['unit'].unique())}) are not comparable if they differ."
        + _classes_left_out(used),
    )


def _class_dots(axes: Axes, recordings: pd.DataFrame, column: str) -> None:
    """A dot for each recording, and a bar at each class's median."""
    colours = class_colours(recordings["label"].unique()[:MOST_CLASSES])
    for position, (group, colour) in enumerate(colours.items()):
        values = recordings.loc[recordings["label"] == group, column]
        across = position + np.linspace(-0.25, 0.25, len(values))
        axes.plot(across, values, "o", color=colour, ms=2.5, mew=0, alpha=0.8)
        axes.hlines(values.median(), position - 0.35, position + 0.35, style.BLACK, zorder=3)
    names = [plain(short(group)) for group in colours]
    crowded = sum(map(len, names)) > 12
    axes.set_xticks(range(len(names)), names, rotation=90 if crowded else 0)
    axes.set_xlabel("Class")


def _classes_left_out(recordings: pd.DataFrame) -> str:
    return first_of(MOST_CLASSES, recordings["label"].nunique(), "classes", "recordings.tsv")


def _styles(names: Sequence[str], prefix: str = "", size: float = 3.5) -> Styles:
    marks = zip(names, _COLOURS, _MARKERS, strict=False)
    return {name: mark(c, marker, prefix + name, markersize=size) for name, c, marker in marks}


def _intervals(axes: Axes, rows: pd.DataFrame, across: str, series: tuple[str, Styles]) -> None:
    """Accuracy with its interval, for each value of the column ``across``."""
    places = across, {name: name for name in rows[across]}
    forest(axes, rows, _ACCURACY, places, series, percent=True, vertical=True)
    _references(axes, rows)


def _references(axes: Axes, rows: pd.DataFrame, vertical: bool = False) -> None:
    line = axes.axvline if vertical else axes.axhline
    claimed = published(rows["task"].iloc[0], ELM).accuracy
    line(100 * claimed, color=style.BLACK, lw=0.7, ls="--", label="published ELM")
    line(
        100 * rows["largest_class"].iloc[0], color=style.GREY, lw=0.7, ls=":", label="largest class"
    )


def _legend(figure: Figure, axes: Axes) -> None:
    figure_legend(figure, axes.get_legend_handles_labels()[0], "outside lower center")


def _sample_note(table: pd.DataFrame, intervals: str) -> str:
    return (
        f"Points are means over {table['n_splits'].iloc[0]} splits of 50:50. {intervals} "
        f"Termination has {table['n_people'].min()} people, and AF against normal "
        f"{table['n_people'].max()}."
    )
