"""Figures 4 and 5, and the winner's coefficients: how the chosen models separate the classes."""

from itertools import cycle, product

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
    LOOK,
    ORANGE,
    PURPLE,
    SKY,
    Plate,
    class_colours,
    class_key,
    figure_legend,
    letter,
    new_figure,
    plain,
    side_by_side,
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
    drawn = list(product(tasks.names, selections))
    columns = 1 if LOOK.is_narrow else len(selections)
    figure = new_figure(0.8 + 1.25 * len(drawn) / columns, reflows=True)
    ratios = (6, 1) * columns
    pairs = figure.subplots(len(drawn) // columns, len(ratios), width_ratios=ratios).reshape(-1, 2)
    for (axis, margin), (task, selection) in zip(pairs, drawn, strict=True):
        row = rows.loc[selection, task]
        own = decisions[(decisions.selection == selection) & (decisions.task == task)]
        _distances(axis, margin, own, colours, few_people)
        whose = "the paper's" if selection == PAPER else "ours"
        kappas = f"κ = {row.kappa_paper_way:.2f}, held out {row.kappa_held_out:.2f}"
        heading = f"{plain(task_title(task))}, {whose}\n{kappas}\n{formula(row)}"
        axis.set_title(heading, size="small")
    figure.supxlabel("Windows by person and time, and their histogram")
    figure.supylabel("Distance from the boundary (1/sample)")
    _class_legend(figure, colours)
    everyone = table4.iloc[0]
    shown = "the winners of our search"
    if PAPER in selections:
        shown = f"the models of the paper's Table IV and for {shown}"
    several = ""
    if any(name.count(" vs ") > 1 for name in tasks.names):
        several = " With more, it is from the window's own class's, so errors lie below zero."
    return Plate(
        figure,
        f"{letter(pairs[:, 0])}Each window's distance from the nearest boundary, for {shown}; "
        f"{SUBSCRIPTS}. Black bars are each {'person' if few_people else 'class'}'s mean. With "
        f"two sides, the first is above zero.{several} As in the paper, the mean weights of all "
        f"splits are applied to all windows ({everyone.windows:,}, from {everyone.people} "
        "people), so nobody here is held out. Distances beyond the 0.5 and 99.5 percentiles are "
        "drawn at those limits." + tasks.remark("table4.tsv"),
    )


def coefficients(table: pd.DataFrame, table4: pd.DataFrame) -> Plate:
    winner = table4[table4.selection == SEARCH].iloc[0]
    leads = [table.filter(regex=f"^dde_lead{number}_") for number in (1, 2)]
    leads = [lead for lead in leads if len(lead.columns)]
    colours = class_colours(table.label)
    places = table.label.map(list(colours).index) + np.resize(np.linspace(-0.2, 0.2, 5), len(table))
    shape = len(leads), len(leads[0].columns)
    n_rows, columns = shape[::-1] if LOOK.is_narrow else shape
    figure = new_figure(0.7 + 1.5 * n_rows, reflows=True)
    axes = figure.subplots(n_rows, columns, sharex=True, squeeze=False)
    grid = axes.T if LOOK.is_narrow else axes
    for number, (panels, lead) in enumerate(zip(grid, leads, strict=True), start=1):
        for axis, (name, values) in zip(panels, lead.items(), strict=True):
            axis.scatter(places, values, np.clip(500 / len(table), 1, 9), table.label.map(colours))
            medians = values.groupby(table.label).median()[list(colours)]
            axis.plot(range(len(medians)), medians, "_", color=BLACK, markersize=16)
            axis.set(title=f"Lead {number}: {name.rpartition('_')[2]}", xticks=[])
            axis.set_xlim(-0.6, len(colours) - 0.4)
    for axis in axes[:, 0]:
        axis.set_ylabel("1/sample")
    equation = winner.equation.replace(" - ", " − ").replace("^2", "²").replace("^3", "³")
    figure.supxlabel(equation.replace(" + ", "\n+ ") if LOOK.is_narrow else equation)
    _class_legend(figure, colours)
    papers = (
        f" The paper's is {winner.equation_published}." if PAPER in set(table4.selection) else ""
    )
    return Plate(
        figure,
        f"{letter(axes.flat)}The coefficients and the error of the DDE that won "
        f"{task_title(winner.task)}, where x is a lead's standardised signal.{papers} A dot is "
        f"the median of one of {len(table):,} people, and a bar that of a class. The equation was "
        "chosen to part these same people.",
    )


def _class_legend(figure: Figure, colours: dict[str, str]) -> None:
    keys = [
        Line2D([], [], color=colour, label=name, marker="o", linestyle="")
        for name, colour in class_key(colours)
    ]
    figure_legend(figure, keys, "outside upper left", len(keys))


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
    figure, axes = side_by_side(len(panels), 2.9, sharey=True)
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
        axis.set_ylabel("True positive rate")
        axis.legend(loc="lower right", handlelength=0.8, handletextpad=0, borderaxespad=0)
    everyone = table4.iloc[0]
    return Plate(
        figure,
        f"{letter(axes)}ROC curves of the two-sided tasks, with their areas, from "
        f"{everyone.windows:,} windows of {everyone.people} people. The class named first is the "
        "positive one. The paper's way applies the mean weights of all splits to all windows, "
        "including those they were fitted to. Held out: each person is scored by a model, delays "
        "and weights chosen without them." + tasks.remark("table4.tsv"),
    )
