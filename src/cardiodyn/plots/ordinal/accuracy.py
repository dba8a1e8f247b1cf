"""Figures of classification accuracy."""

import numpy as np
import pandas as pd

from cardiodyn.plots.style import BLACK, GREY, ORANGE, PURPLE, SKY, Plate, new_figure, plain
from cardiodyn.studies.ordinal import design


def lecture_tables(table: pd.DataFrame) -> Plate:
    table = table[table["reading"] == design.RANKS].fillna({"pattern": ""})
    figure = new_figure(3.3)
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    for axes, (filtering, own) in zip(panels, table.groupby("filter", sort=False), strict=True):
        common, native = (own[own["grid"] == grid] for grid in design.GRIDS)
        places = np.arange(len(common))
        axes.plot(common["published_both"], places, "|", c=BLACK, ms=13, mew=1.6, label="lecture")
        axes.plot(common["both"], places - 0.15, "o", c=PURPLE, ms=4.5, label="ours, common grid")
        axes.plot(native["both"], places + 0.15, "s", c=ORANGE, ms=4, label="ours, native grids")
        axes.set_yticks(places, (common["feature"] + "  " + common["pattern"]).str.strip())
        axes.set(title=filtering.capitalize(), xlabel="Correct by leave-one-out (%)")
        axes.axvline(50, color=GREY, lw=0.6, ls=":")
        axes.grid(axis="y", color="0.92")
    axes.invert_yaxis()
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper left", ncols=3)
    return Plate(
        figure,
        f"A threshold on each of the lecture's features, by leave-one-out over "
        f"{table['people'].iloc[0]} people ({table['cohort'].iloc[0]}). The controls, the filter "
        "and the reading of each index as the pattern beside it are ours. Dotted: chance.",
    )


def transfer(scores: pd.DataFrame) -> Plate:
    rules = {
        design.BEST_ORDINAL: (PURPLE, "o"),
        "perm(3,4,3)": (SKY, "D"),
        design.BEST_CONVENTIONAL: (GREY, "s"),
        "sdNN": (BLACK, "^"),
    }
    scores = scores[scores["rule"].isin(rules) & (scores["protocol"] != design.CHOSEN_ON_ALL)]
    shifts = np.linspace(-0.27, 0.27, len(rules))
    tests = scores.drop_duplicates(["cohort", "protocol"])
    keys = list(zip(tests["cohort"], tests["protocol"], strict=True))
    figure = new_figure(1.1 + 0.85 * len(keys))
    panels = figure.subplots(2, 2, sharex=True, sharey=True)
    for axes, (grid, filtering) in zip(panels.flat, design.VARIANTS, strict=True):
        own = scores[(scores["grid"] == grid) & (scores["filter"] == filtering)]
        for shift, (rule, (colour, marker)) in zip(shifts, rules.items(), strict=True):
            rows = own[own["rule"] == rule].set_index(["cohort", "protocol"]).reindex(keys)
            places = np.arange(len(keys)) + shift
            label = f"{rule}, pattern 1-3-2-4" if design.parse_perm(rule) else rule
            axes.hlines(places, 100 * rows["low"], 100 * rows["high"], colour, lw=0.9)
            axes.plot(100 * rows["balanced"], places, marker, c=colour, ms=3.8, label=label)
        axes.axvline(50, color=GREY, lw=0.6, ls=":")
        axes.set_title(f"{grid.capitalize()} grid, {filtering}")
    labels = [
        f"{plain(row.cohort)}\n{row.protocol}, {row.n_chf} + {row.n_healthy}"
        for row in tests.itertuples()
    ]
    axes.set_yticks(range(len(keys)), labels)
    axes.invert_yaxis()
    for bottom in panels[-1]:
        bottom.set_xlabel("Balanced accuracy (%)")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper left", ncols=len(rules))
    return Plate(
        figure,
        "Accuracy with 95% intervals, on the numbers of CHF + healthy people shown. Held out: "
        "leave-one-out within the cohort, with the feature and threshold chosen inside each fold. "
        f"Frozen: both are taken from {keys[0][0]}, whose people are left out, or if a class has "
        "no others are judged by the rule fitted without them. Dotted: chance.",
    )
