"""The study's findings in two sentences, with which the report opens."""

import pandas as pd

from cardiodyn.studies.dde.names import SEARCH


def sentences(table4: pd.DataFrame) -> list[str]:
    winners = table4[table4.selection == SEARCH]
    first = winners.iloc[0]
    overall = (
        f"On {first.people:,} people ({first.task}), the winner of the search has a kappa of "
        f"{first.kappa_paper_way:.2f} when scored the paper's way, on those it was trained on, and "
        f"{_held_out(first)} on held-out people; chance is 0."
    )
    if len(winners) == 1:
        return [
            overall,
            f"On people who were left out of the fit but helped to choose the model, it has "
            f"{first.kappa_after_selection:.2f}.",
        ]
    ranked = winners.iloc[1:].sort_values("kappa_held_out", kind="stable")
    worst, best = ranked.iloc[0], ranked.iloc[-1]
    return [
        overall,
        f"Held out, its tasks with two sides range from {_held_out(best)} for {best.task} to "
        f"{_held_out(worst)} for {worst.task}.",
    ]


def _held_out(row: pd.Series) -> str:
    interval = f"95%: {row.kappa_nested_low:.2f} to {row.kappa_nested_high:.2f}"
    return f"{row.kappa_held_out:.2f} ({interval})"
