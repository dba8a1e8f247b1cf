"""What the search saw: kappa over the delays, and over the models."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from cardiodyn.array_types import Arrays
from cardiodyn.plots.dde.formulas import SUBSCRIPTS, TWO_DELAYS, formula, terms
from cardiodyn.plots.forest import legend, mark, named_rows, points
from cardiodyn.plots.style import (
    BLUE,
    GREY,
    LOOK,
    VERMILION,
    Plate,
    letter,
    new_figure,
    plain,
)
from cardiodyn.plots.tasks import shown_tasks, task_title
from cardiodyn.studies.dde.names import PAPER, SEARCH

# As many as fit above one of four panels in a row.
_TITLE_LETTERS = 22
_SPREAD = mark(GREY, "|", "Median, and 5 to 95% of the delays", markersize=6)
_BEST = mark(BLUE, "o", "At the best delays")
_PAPERS = mark(VERMILION, "D", "The paper's model", markersize=5)


def delay_maps(landscape: Arrays, table4: pd.DataFrame) -> Plate:
    # The index is a task's place among the planes.
    winners = table4[table4.selection == SEARCH].reset_index()
    tasks = shown_tasks(winners.task)
    winners = winners[winners.task.isin(tasks.names)]
    size, columns = len(landscape["planes"][0]), min(2 if LOOK.is_narrow else 4, len(winners))
    n_rows = -(-len(winners) // columns)
    titles = [textwrap.fill(task_title(name), _TITLE_LETTERS) for name in winners.task]
    further_lines = max(title.count("\n") for title in titles)
    figure = new_figure(0.3 + (2.1 + 0.25 * further_lines) * n_rows, reflows=True)
    axes = figure.subplots(n_rows, columns, squeeze=False).ravel()
    for axis, title, (task, row) in zip(axes, titles, winners.iterrows(), strict=False):
        edges = (0.5, size + 0.5) * 2
        image = axis.imshow(landscape["planes"][task], origin="lower", extent=edges, vmin=0, vmax=1)
        axis.plot(row.delay_1, row.delay_2, "o", color=VERMILION, fillstyle="none", clip_on=False)
        axis.set_title(f"{plain(title)}\n{formula(row, terms_a_line=2)}", size="small")
        axis.set(xlabel=r"Delay $\tau_1$ (samples)", ylabel=r"Delay $\tau_2$ (samples)")
    for axis in axes[len(winners) :]:
        axis.set_axis_off()
    if len(axes) > len(winners):
        figure.colorbar(image, axes[-1].inset_axes((0.1, 0, 0.08, 1)), label="κ after selection")
    else:
        figure.colorbar(image, ax=axes, label="κ after selection")
    return Plate(
        figure,
        f"{letter(axes[: len(winners)])}Kappa over the plane of delays, for the model that won "
        f"each task; {SUBSCRIPTS}. The ring marks the winning delays, and white was not searched. "
        f"{_splits(landscape, winners)} The maximum is "
        "optimistic, because it is selected on these same people." + tasks.remark("table4.tsv"),
    )


def model_ranking(ranking: pd.DataFrame, landscape: Arrays, table4: pd.DataFrame) -> Plate:
    first = ranking[ranking.task == ranking.task.iloc[0]]
    papers = table4[table4.selection == PAPER].model.head(1).tolist()
    n_rows = len(first) if LOOK.is_narrow else -(-len(first) // 2)
    figure = new_figure(0.8 + 0.2 * n_rows, reflows=True)
    starts = range(0, len(first), n_rows)
    axes = figure.subplots(1, len(starts), sharex=True, squeeze=False)
    for axis, start in zip(axes[0], starts, strict=True):
        rows = first.iloc[start : start + n_rows]
        _ranked(axis, rows, landscape, papers)
        axis.set(xlabel="κ after selection", ylim=(n_rows - 0.5, -0.5))
        axis.set_title(f"Ranks {start + 1} to {start + len(rows)}")
    legend(figure, [_SPREAD | {"linestyle": "-"}, _BEST, *([_PAPERS] if papers else [])])
    return Plate(
        figure,
        f"{letter(axes[0])}The {len(first)} models, each with its terms and its number, ranked on "
        f"{task_title(first.task.iloc[0])}; model_ranking.tsv has every task. {TWO_DELAYS}. "
        f"{_splits(landscape, table4)} The delays are selected on these same people, which favours "
        "the models that have more of them to choose from.",
    )


def _ranked(axis: Axes, rows: pd.DataFrame, landscape: Arrays, marked: list[int]) -> None:
    named_rows(axis, [f"{terms(row.terms)}  ({row.model})" for row in rows.itertuples()])
    axis.tick_params(axis="y", labelsize="medium")
    places = np.arange(len(rows))
    points(
        axis,
        places,
        pd.DataFrame(landscape["spreads"], landscape["models"]).loc[rows.model],
        _SPREAD,
    )
    points(axis, places, rows[["mean_kappa"]], _BEST)
    own = rows.model.isin(marked).to_numpy()
    points(axis, places[own], rows.loc[own, ["mean_kappa"]], _PAPERS)


def _splits(landscape: Arrays, table4: pd.DataFrame) -> str:
    return (
        f"Each value is a mean over {landscape['n_splits']} splits of up to {table4.people.max()} "
        "people, on the people left out of training."
    )
