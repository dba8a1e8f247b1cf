"""Figures 4 and 5, and the winner's coefficients: how the chosen models separate the classes."""

from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from sklearn.metrics import roc_curve

from cardiodyn.plots.dde.formulas import SUBSCRIPTS, formula
from cardiodyn.plots.style import (
    BLACK,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    Plate,
    class_colours,
    class_key,
    new_figure,
    plain,
)
from cardiodyn.plots.tasks import shown_tasks, task_title
from cardiodyn.studies.dde.names import PAPER, SEARCH

# With more, a line for each person would hide the windows.
_MOST_PEOPLE_MARKED = 150


def fig4_distances(decisions: pd.DataFrame, table4: pd.DataFrame) -> Plate:
    selections = [name for name in (PAPER, SEARCH) if name in set(table4.selection)]
    tasks = shown_tasks(table4.task[table4.selection == SEARCH])
    decisions = decisions[decisions.task.isin(tasks.names)]
    colours = class_colours([*tasks.classes, *decisions.sort_values("person").label])
    rows = table4.set_index(["selection", "task"])
    few_people = table4.people.max() <= _MOST_PEOPLE_MARKED
    figure = new_figure(0.8 + 1.25 * len(tasks.names))
    ratios = (6, 1) * len(selections)
    grid = figure.subplots(len(tasks.names), len(ratios), width_ratios=ratios, squeeze=False)
    for panels, task in zip(grid, tasks.names, strict=True):
        for (axis, margin), selection in zip(panels.reshape(-1, 2), selections, strict=True):
            row = rows.loc[selection, task]
            own = decisions[(decisions.selection == selection) & (decisions.task == task)]
            _distances(axis, margin, own, colours, few_people)
            whose = "the paper's" if selection == PAPER else "ours"
            kappas = f"κ = {row.kappa_paper_way:.2f}, held out {row.kappa_held_out:.2f}"
            heading = f"{plain(task_title(task))}, {whose}: {kappas}\n{formula(row)}"
            axis.set_title(heading, size=7)
    figure.supxlabel("Windows in order of time, person by person, and their histogram", size=8)
    figure.supylabel("Distance from the boundary (1/sample)", size=8)
    _class_legend(figure, colours)
    everyone = table4.iloc[0]
    shown = "the winners of our search"
    if PAPER in selections:
        shown = f"the models of the paper's Table IV (left) and {shown} (right)"
    several = ""
    if any(name.count(" vs ") > 1 for name in tasks.names):
        several = " With more, it is from the window's own class's, so errors lie below zero."
    return Plate(
        figure,
        f"Each window's distance from the nearest boundary, for {shown}; {SUBSCRIPTS}. Black bars "
        f"are each {'person' if few_people else 'class'}'s mean. With two sides, the first is "
        f"above zero.{several} As in the paper, the mean weights of all splits are applied to all "
        f"windows ({everyone.windows:,}, from {everyone.people} people), so nobody here is held "
        "out. Distances beyond the 0.5 and 99.5 percentiles are drawn at those limits."
        + tasks.remark("table4.tsv"),
    )


def coefficients(table: pd.DataFrame, table4: pd.DataFrame) -> Plate:
    winner = table4[table4.selection == SEARCH].iloc[0]
    leads = [table.filter(regex=f"^dde_lead{number}_") for number in (1, 2)]
    leads = [lead for lead in leads if len(lead.columns)]
    colours = class_colours(table.label)
    places = table.label.map(list(colours).index) + np.resize(np.linspace(-0.2, 0.2, 5), len(table))
    figure = new_figure(0.7 + 1.5 * len(leads))
    grid = figure.subplots(len(leads), len(leads[0].columns), sharex=True, squeeze=False)
    for number, (panels, lead) in enumerate(zip(grid, leads, strict=True), start=1):
        for axis, (name, values) in zip(panels, lead.items(), strict=True):
            axis.scatter(places, values, np.clip(500 / len(table), 1, 9), table.label.map(colours))
            medians = values.groupby(table.label).median()[list(colours)]
            axis.plot(range(len(medians)), medians, "_", color=BLACK, markersize=16)
            axis.set(title=f"Lead {number}: {name.rpartition('_')[2]}", xticks=[])
            axis.set_xlim(-0.6, len(colours) - 0.4)
        panels[0].set_ylabel("1/sample")
    figure.supxlabel(
        winner.equation.replace(" - ", " − ").replace("^2", "²").replace("^3", "³"), size=9
    )
    _class_legend(figure, colours)
    papers = (
        f" The paper's is {winner.equation_published}." if PAPER in set(table4.selection) else ""
    )
    return Plate(
        figure,
        f"The coefficients and the error of the DDE that won {task_title(winner.task)}, where x "
        f"is a lead's standardised signal.{papers} A dot is the median of one of {len(table):,} "
        "people, and a bar that of a class. The equation was chosen to part these same people.",
    )


def _class_legend(figure: Figure, colours: dict[str, str]) -> None:
    key = class_key(colours)
    keys = [Line2D([], [], color=colour, marker="o", linestyle="") for _, colour in key]
    names = [name for name, _ in key]
    columns = len(key) if sum(map(len, names)) < 70 else 4
    figure.legend(keys, names, loc="outside upper left", ncols=columns)


def _distances(
    axis: Axes, margin: Axes, windows: pd.DataFrame, colours: dict[str, str], few_people: bool
) -> None:
    windows = windows.iloc[np.argsort(windows.person.to_numpy(), kind="stable")].reset_index()
    # A classifier that learned nothing has no boundary, and infinite distances.
    distance = windows.distance.replace(np.inf, 0)
    low, high = distance.quantile([0.005, 0.995])
    shown = distance.clip(low, high)
    size = np.clip(1500 / len(windows), 0.3, 5)
    axis.scatter(windows.index, shown, size, windows.label.map(colours), linewidths=0)
    for _, own in distance.groupby(windows.person if few_people else windows.label):
        axis.hlines(np.clip(own.mean(), low, high), own.index[0], own.index[-1] + 1, BLACK, lw=0.8)
        axis.axvline(own.index[0] - 0.5, color="0.9", linewidth=0.4, zorder=0)
    bins = np.histogram_bin_edges(shown, 30).tolist()
    for label, own in shown.groupby(windows.label):
        colour = colours[label]
        depth = 1 if colour == GREY else 2
        margin.hist(
            own, bins, orientation="horizontal", histtype="step", color=colour, zorder=depth
        )
    for panel in (axis, margin):
        panel.axhline(0, color=BLACK, linewidth=0.5)
        panel.set_xticks([])
    axis.set_xlim(-1, len(windows))
    margin.set(ylim=axis.get_ylim(), yticks=[])


def fig5_roc(decisions: pd.DataFrame, table4: pd.DataFrame) -> Plate:
    panels = {
        (PAPER, "paper_way"): "Paper's models, paper's way",
        (SEARCH, "paper_way"): "Our winners, paper's way",
        (SEARCH, "nested"): "Our winners, held out",
    }
    panels = {key: title for key, title in panels.items() if key[0] in set(table4.selection)}
    tasks = shown_tasks(table4.task[table4.selection == SEARCH])
    table4 = table4[table4.task.isin(tasks.names)]
    colours = class_colours([*tasks.classes, *decisions.label.unique()])
    against_rest = {f"{name} vs the rest": colour for name, colour in colours.items()}
    figure = new_figure(2.9)
    axes = figure.subplots(1, len(panels), sharey=True)
    for axis, ((selection, protocol), title) in zip(axes, panels.items(), strict=True):
        rows = table4[table4.selection == selection].dropna(subset=f"area_{protocol}")
        others = cycle((ORANGE, SKY, PURPLE, GREY, BLACK))
        for _, row in rows.iterrows():
            own = decisions[(decisions.selection == selection) & (decisions.task == row.task)]
            false_rate, true_rate, _ = roc_curve(own.side == 0, own[protocol])
            name = f" {plain(task_title(row.task))}: {row[f'area_{protocol}']:.3f}"
            colour = against_rest.get(row.task) or next(others)
            axis.plot(false_rate, true_rate, color=colour, label=name, clip_on=False)
        axis.plot([0, 1], [0, 1], color=GREY, linewidth=0.4, linestyle=":")
        axis.set(title=title, xlabel="False positive rate", xlim=(0, 1), ylim=(0, 1), aspect=1)
        axis.legend(loc="lower right", fontsize=6.5, handlelength=1, handletextpad=0.2)
    axes[0].set_ylabel("True positive rate")
    everyone = table4.iloc[0]
    return Plate(
        figure,
        f"ROC curves of the two-sided tasks, with their areas, from {everyone.windows:,} windows "
        f"of {everyone.people} people. The class named first is the positive one. The paper's way "
        "applies the mean weights of all splits to all windows, including those they were fitted "
        "to. Held out: each person is scored by a model, delays and weights chosen without them."
        + tasks.remark("table4.tsv"),
    )
