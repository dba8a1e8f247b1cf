"""Figures of classification accuracy."""

from itertools import product

import pandas as pd

from cardiodyn.plots.forest import baseline, forest, legend, mark, points
from cardiodyn.plots.ordinal.names import BALANCED, GRIDS, capital, cohort_title
from cardiodyn.plots.style import (
    BLACK,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    Plate,
    letter,
    new_figure,
    plain,
)
from cardiodyn.studies.ordinal import design
from cardiodyn.studies.ordinal.lecture import TABLES


def lecture_tables(table: pd.DataFrame) -> Plate:
    table = table[table["reading"] == design.RANKS].fillna({"pattern": ""})
    table = table.assign(name=(table["feature"] + "  " + table["pattern"]).str.strip())
    published = mark(BLACK, "|", "lecture", markersize=13, markeredgewidth=1.6)
    ours = {
        design.COMMON: mark(PURPLE, "o", f"ours, {GRIDS[design.COMMON]}"),
        design.NATIVE: mark(ORANGE, "s", f"ours, {GRIDS[design.NATIVE]}"),
    }
    figure = new_figure(3.3)
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    for axes, (filtering, own) in zip(panels, table.groupby("filter", sort=False), strict=True):
        listed = own[own["grid"] == design.COMMON]
        points(axes, range(len(listed)), listed[["published_both"]], published)
        forest(
            axes, own, ["both"], ("name", {name: name for name in listed["name"]}), ("grid", ours)
        )
        baseline(axes, 50, ":")
        axes.set(title=filtering.capitalize(), xlabel="Correct by leave-one-out (%)")
    legend(figure, [published, *ours.values()])
    return Plate(
        figure,
        f"{letter(panels)}A threshold on each of the lecture's features, by leave-one-out over "
        f"{table['people'].iloc[0]} people ({cohort_title(table['cohort'].iloc[0])}). The "
        "controls, the filter and the reading of each index as the pattern beside it are ours. "
        "Equal intervals count as rising. sdNN is the intervals' standard deviation; VLF, LF and "
        "HF are their power at very low, low and high frequencies. Dotted: chance.",
    )


def transfer(scores: pd.DataFrame, controls: pd.DataFrame) -> Plate:
    rules = {
        design.BEST_ORDINAL: mark(PURPLE, "o", "best pattern"),
        "perm(3,4,3)": mark(SKY, "D", "the lecture's pattern (1-3-2-4 at lag 3)"),
        design.BEST_CONVENTIONAL: mark(GREY, "s", "best conventional feature"),
        "sdNN": mark(BLACK, "^", "standard deviation of the intervals"),
    }
    at_random = controls[controls["version"] == design.TIES_RANDOM].assign(grid=design.TIES_RANDOM)
    scores = pd.concat([scores, at_random])
    scores = scores[scores["rule"].isin(rules) & (scores["protocol"] != design.CHOSEN_ON_ALL)]
    scores = scores.assign(test=scores["cohort"] + ", " + scores["protocol"])
    ways = {design.TIES_RANDOM: "one clock, ties at random"}
    ways |= {
        grid: f"{name.removesuffix(' for all beats')}, ties rising" for grid, name in GRIDS.items()
    }
    titles = {
        row.test: plain(capital(cohort_title(row.cohort))).replace(", ", ",\n")
        + f"\n({row.protocol}, {row.n_chf} + {row.n_healthy})"
        for row in scores.drop_duplicates("test").itertuples()
    }
    figure = new_figure(1.3 + 1.35 * len(titles))
    panels = figure.subplots(len(ways), 2, sharex=True, sharey=True)
    for axes, (grid, filtering) in zip(panels.flat, product(ways, TABLES), strict=True):
        own = scores[(scores["grid"] == grid) & (scores["filter"] == filtering)]
        forest(axes, own, BALANCED, ("test", titles), ("rule", rules), percent=True)
        baseline(axes, 50, ":")
        axes.set_title(f"{capital(ways[grid])}\n{capital(filtering)}")
    for bottom in panels[-1]:
        bottom.set_xlabel("Balanced accuracy (%)")
    legend(figure, rules.values(), columns=2)
    return Plate(
        figure,
        f"{letter(panels.flat)}Accuracy with 95% intervals, on the numbers of heart-failure "
        "patients + healthy people shown. Held out: leave-one-out within the cohort, with the "
        "feature and threshold chosen inside each fold. Frozen: both are taken from the top "
        "cohort, whose people are left out, or if a class has no others are judged by the rule "
        "fitted without them. The verdicts rest on a and b, which have the first and last "
        "cohorts alone. Dotted: chance.",
    )
