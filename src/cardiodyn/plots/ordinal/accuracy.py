"""Figures of classification accuracy."""

import numpy as np
import pandas as pd

from cardiodyn.plots.ordinal.names import GRIDS, capital, cohort_title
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
        one_clock, own_clocks = (f"ours, {GRIDS[grid]}" for grid in design.GRIDS)
        axes.plot(common["both"], places - 0.15, "o", c=PURPLE, ms=4.5, label=one_clock)
        axes.plot(native["both"], places + 0.15, "s", c=ORANGE, ms=4, label=own_clocks)
        axes.set_yticks(places, (common["feature"] + "  " + common["pattern"]).str.strip())
        axes.set(title=filtering.capitalize(), xlabel="Correct by leave-one-out (%)")
        axes.axvline(50, color=GREY, lw=0.6, ls=":")
        axes.grid(axis="y", color="0.92")
    axes.invert_yaxis()
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper left", ncols=3)
    return Plate(
        figure,
        f"A threshold on each of the lecture's features, by leave-one-out over "
        f"{table['people'].iloc[0]} people ({cohort_title(table['cohort'].iloc[0])}). The "
        "controls, the filter and the reading of each index as the pattern beside it are ours. "
        "Equal intervals count as rising. sdNN is the intervals' standard deviation; VLF, LF and "
        "HF are their power at very low, low and high frequencies. Dotted: chance.",
    )


def transfer(scores: pd.DataFrame) -> Plate:
    rules = {
        design.BEST_ORDINAL: ("best pattern", PURPLE, "o"),
        "perm(3,4,3)": ("the lecture's pattern (1-3-2-4 at lag 3)", SKY, "D"),
        design.BEST_CONVENTIONAL: ("best conventional feature", GREY, "s"),
        "sdNN": ("standard deviation of the intervals", BLACK, "^"),
    }
    scores = scores[scores["rule"].isin(rules) & (scores["protocol"] != design.CHOSEN_ON_ALL)]
    shifts = np.linspace(-0.27, 0.27, len(rules))
    tests = scores.drop_duplicates(["cohort", "protocol"])
    keys = list(zip(tests["cohort"], tests["protocol"], strict=True))
    figure = new_figure(1.1 + 1.0 * len(keys))
    panels = figure.subplots(2, 2, sharex=True, sharey=True)
    for axes, (grid, filtering) in zip(panels.flat, design.VARIANTS, strict=True):
        own = scores[(scores["grid"] == grid) & (scores["filter"] == filtering)]
        for shift, (rule, (label, colour, marker)) in zip(shifts, rules.items(), strict=True):
            rows = own[own["rule"] == rule].set_index(["cohort", "protocol"]).reindex(keys)
            places = np.arange(len(keys)) + shift
            axes.hlines(places, 100 * rows["low"], 100 * rows["high"], colour, lw=0.9)
            axes.plot(100 * rows["balanced"], places, marker, c=colour, ms=3.8, label=label)
        axes.axvline(50, color=GREY, lw=0.6, ls=":")
        axes.set_title(f"{capital(GRIDS[grid])}, {filtering}")
    labels = [
        plain(capital(cohort_title(row.cohort))).replace(", ", ",\n")
        + f"\n({row.protocol}, {row.n_chf} + {row.n_healthy})"
        for row in tests.itertuples()
    ]
    axes.set_yticks(range(len(keys)), labels)
    axes.invert_yaxis()
    for bottom in panels[-1]:
        bottom.set_xlabel("Balanced accuracy (%)")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper left", ncols=2)
    return Plate(
        figure,
        "Accuracy with 95% intervals, on the numbers of heart-failure patients + healthy people "
        "shown. Held out: leave-one-out within the cohort, with the feature and threshold chosen "
        "inside each fold. Frozen: both are taken from the top cohort, whose people are left out, "
        "or if a class has no others are judged by the rule fitted without them. Equal intervals "
        "count as rising. Dotted: chance.",
    )
