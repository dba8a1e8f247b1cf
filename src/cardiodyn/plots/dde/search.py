"""What the search saw: kappa over the delays, and over the models."""

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays
from cardiodyn.plots.style import BLACK, BLUE, GREY, VERMILION, Plate, new_figure, plain
from cardiodyn.studies.dde.names import PAPER, SEARCH


def delay_maps(scores: Arrays, table4: pd.DataFrame) -> Plate:
    winners = table4[table4.selection == SEARCH]
    model, delay_1, delay_2 = scores["candidates"].T
    size, columns = delay_1.max(), min(4, len(winners))
    n_rows = -(-len(winners) // columns)
    figure = new_figure(0.3 + 2.0 * n_rows)
    axes = figure.subplots(n_rows, columns, squeeze=False).ravel()
    for task, (axis, row) in enumerate(zip(axes, winners.itertuples(), strict=False)):
        own = model == row.model
        plane = np.full((size, size), np.nan)
        # A symmetric model was tried one way round only; any other overwrites this mirror image.
        plane[delay_1[own] - 1, delay_2[own] - 1] = scores["mean"][own, task]
        plane[delay_2[own] - 1, delay_1[own] - 1] = scores["mean"][own, task]
        edges = (0.5, size + 0.5) * 2
        image = axis.imshow(plane, origin="lower", extent=edges, vmin=0, vmax=1)
        axis.plot(row.delay_1, row.delay_2, "o", color=VERMILION, fillstyle="none", clip_on=False)
        axis.set_title(f"{plain(row.task)}\n{_formula(row.terms)}", size=7.5)
        axis.set(xlabel=r"Delay $\tau_1$ (samples)", ylabel=r"Delay $\tau_2$ (samples)")
    for axis in axes[len(winners) :]:
        axis.set_axis_off()
    if len(axes) > len(winners):
        figure.colorbar(image, axes[-1].inset_axes((0.1, 0, 0.08, 1)), label="Mean held-out κ")
    else:
        figure.colorbar(image, ax=axes, label="Mean held-out κ")
    return Plate(
        figure,
        "Kappa over the plane of delays, for the model that won each task; the ring marks the "
        f"winning delays and white was not searched. {_splits(scores, winners)} The maximum is "
        "optimistic, because it is selected on these same people.",
    )


def model_ranking(ranking: pd.DataFrame, scores: Arrays, table4: pd.DataFrame) -> Plate:
    first = ranking[ranking.task == ranking.task.iloc[0]]
    kappas = ranking.pivot(index="model", columns="task", values="mean_kappa")
    kappas = kappas.loc[first.model, ranking.task.unique()]
    figure = new_figure(1.6 + 0.125 * len(first))
    left, right = figure.subplots(1, 2, sharey=True, width_ratios=(3, 2))
    place = np.arange(len(first))
    spread = [scores["mean"][scores["candidates"][:, 0] == model, 0] for model in first.model]
    low, median, high = np.transpose([np.quantile(values, [0.05, 0.5, 0.95]) for values in spread])
    left.hlines(place, low, high, GREY, linewidth=0.8, label="5 to 95% of delays")
    left.plot(median, place, "|", color=GREY, markersize=4, label="median")
    left.plot(first.mean_kappa, place, "o", color=BLUE, markersize=3, label="chosen delays")
    names = [f"{_formula(row.terms)}  ({row.model})" for row in first.itertuples()]
    left.set_yticks(place, names, size=6.5)
    left.set(xlabel=f"Mean held-out κ, {plain(first.task.iloc[0])}", ylim=(len(first) - 0.5, -0.5))
    left.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, columnspacing=1, handlelength=1)

    image = right.imshow(kappas, aspect="auto", vmin=0, vmax=1)
    for row in table4[table4.selection == PAPER].itertuples():
        cell = kappas.columns.get_loc(row.task), kappas.index.get_loc(row.model)
        right.plot(*cell, "x", color=BLACK, markersize=4)
    right.set_xticks(range(kappas.shape[1]), map(plain, kappas.columns), rotation=45, ha="right")
    right.tick_params(left=False)
    figure.colorbar(image, label="Mean held-out κ at the chosen delays", shrink=0.4)
    crosses = " Crosses mark the paper's models." if PAPER in set(table4.selection) else ""
    return Plate(
        figure,
        f"The {len(first)} models (terms, and number), ranked on the first task, and their kappa "
        f"on every task.{crosses} {_splits(scores, table4)} The delays are selected on these same "
        "people, which favours the models that have more of them to choose from.",
    )


def _formula(terms: str) -> str:
    return "$" + terms.replace("x", "x_").replace(", ", r",\ ") + "$"


def _splits(scores: Arrays, table4: pd.DataFrame) -> str:
    return (
        f"Each value is a mean over {scores['n_splits']} splits of up to {table4.people.max()} "
        "people, on the people left out of training."
    )
