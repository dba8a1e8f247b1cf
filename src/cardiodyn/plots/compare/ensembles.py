"""Ensembles of DDEs: what they gain, and what their members have in common from fold to fold."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from cardiodyn.array_types import Floats
from cardiodyn.dde.ensemble import NEAR
from cardiodyn.dde.models import MODELS, POWERS, Terms, equation, has_one_delay, mirror
from cardiodyn.plots.compare.families import INTERVALS, no_data, sample
from cardiodyn.plots.dde.formulas import terms
from cardiodyn.plots.forest import JOINED, baseline, mark, named_rows, points, with_interval
from cardiodyn.plots.style import (
    BLACK,
    GREY,
    ORANGE,
    VERMILION,
    Plate,
    letter,
    side_by_side,
)

SUBJECT = "Ensembles of DDEs."


def ensemble(table: pd.DataFrame, members: pd.DataFrame, scores: pd.DataFrame) -> Plate:
    if "note" in table:
        return no_data(SUBJECT, table.note.iloc[0])
    folds = [rows for _, rows in members.groupby(["partition", "fold"])]
    return Plate(
        ensemble_figure(table, "kappa", "κ", folds),
        f"a: the paper's least squares, averaged over each fold's best candidates; one member has "
        f"a held-out κ of {table.kappa.iloc[0]:.2f}. {INTERVALS} {recurrence_caption(folds)} "
        f"{sample(scores, averaged=True)}",
    )


def ensemble_figure(
    table: pd.DataFrame, score: str, name: str, folds: list[pd.DataFrame]
) -> Figure:
    """The gain in ``score`` by the number of members; the terms and the delays of the ``folds``."""
    figure, (left, middle, right) = side_by_side(3, 2.7, width_ratios=(0.85, 0.95, 1.2))
    letter([left, middle, right])
    left.axhline(0, color=GREY, linewidth=0.6)
    gains = table[with_interval(f"{score}_gain")]
    points(left, table.members, gains, mark(BLACK, "o", "", **JOINED), vertical=True)
    left.set(title="Gain over the winner", xscale="log", xlabel="Members")
    left.set_ylabel(f"Gain in held-out {name}")
    left.set_xticks(table.members, map(str, table.members))
    left.xaxis.set_minor_locator(NullLocator())
    _terms(middle, folds)
    _delays(right, folds)
    return figure


def recurrence_caption(folds: list[pd.DataFrame]) -> str:
    return (
        f"b: the share of a fold's {len(folds[0])} members that have each term, with x1 at the "
        f"shorter delay; dots are the {len(folds)} folds, and black marks their mean. c: the share "
        f"of folds with a member within {NEAR} samples of each pair of delays; rings are the "
        "folds' winners. Folds share most of their training data, so they are not independent."
    )


def _terms(axis: Axes, folds: list[pd.DataFrame]) -> None:
    shares = np.array([_term_shares(rows) for rows in folds])
    named_rows(axis, [terms(equation((term,))) for term in POWERS])
    axis.tick_params(axis="y", labelsize="medium")
    baseline(axis, 0)
    places = np.arange(len(POWERS))
    for offset, own in zip(np.linspace(-0.3, 0.3, len(folds)), shares, strict=True):
        axis.plot(own, places + offset, "o", color=ORANGE, markersize=1.8, clip_on=False)
    axis.plot(shares.mean(axis=0), places, "|", color=BLACK, markersize=11, markeredgewidth=1.5)
    axis.set(title="Terms", xlabel="Share of a fold's members", xlim=(0, None))


def _term_shares(members: pd.DataFrame) -> Floats:
    models = [_shorter_first(row.model, row.delay_1, row.delay_2) for row in members.itertuples()]
    return np.mean([[term in terms for term in POWERS] for terms in models], axis=0)


def _shorter_first(model: int, delay_1: int, delay_2: int) -> Terms:
    terms = MODELS[model]
    return terms if has_one_delay(terms) or delay_1 < delay_2 else mirror(terms)


def _delays(axis: Axes, folds: list[pd.DataFrame]) -> None:
    pairs = [np.sort(rows[["delay_1", "delay_2"]].to_numpy(), axis=1) for rows in folds]
    size = max(own.max() for own in pairs)
    longer, shorter = np.indices((size, size)) + 1
    grid = np.stack([shorter, longer], axis=-1)[:, :, None]
    near = [(np.abs(grid - own).max(axis=-1) <= NEAR).any(axis=-1) for own in pairs]
    shares = np.where(shorter <= longer, np.mean(near, axis=0), np.nan)
    edges = (0.5, size + 0.5) * 2
    image = axis.imshow(shares, "Blues", origin="lower", extent=edges, vmin=0, vmax=1)
    winners = np.array([own[0] for own in pairs])
    axis.plot(*winners.T, "o", color=VERMILION, fillstyle="none", markersize=4, clip_on=False)
    axis.set(title="Delays", xlabel="Shorter delay (samples)", ylabel="Longer delay (samples)")
    bar = axis.inset_axes((0.72, 0.06, 0.04, 0.42))
    axis.figure.colorbar(image, bar, ticks=[0, 0.5, 1]).set_label("Share of folds", size="small")
