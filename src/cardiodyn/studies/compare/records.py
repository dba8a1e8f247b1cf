"""Tables with a row for each record: what it holds, and how the beat detector did on it."""

from typing import Any

import pandas as pd

from cardiodyn.array_types import Columns
from cardiodyn.evaluation.claims import not_applicable
from cardiodyn.studies.compare.design import PRIMARY
from cardiodyn.studies.compare.scoreboard import Scoreboard

People = dict[str, dict[str, Any]]

TOTAL = "all records"
_FLAGS = {
    "inverted": "inverted",
    "flat_or_gaps": "flat|gaps|missing",
    "doubtful_beats": "doubtful",
    "no_beats": "no beats",
}
_COUNTS = ["annotated", "detected", "matched", "in_gaps"]


def records(board: Scoreboard, people: People) -> pd.DataFrame:
    columns, primary = board.cohort.columns, board.linear[PRIMARY]
    flags = pd.Series(columns["flags"])
    windows = pd.DataFrame({name: flags.str.contains(words) for name, words in _FLAGS.items()})
    right = pd.Series(primary.called == primary.actual, primary.rows, dtype=float)
    windows = windows.assign(fs_hz=columns["fs_hz"], right=right)
    table = windows.groupby(columns["key"]).agg(
        fs_hz=("fs_hz", "first"),
        windows=("right", "size"),
        **{name: (name, "sum") for name in _FLAGS},
        share_right=("right", "mean"),
    )
    return _named(table, people)


def detector(columns: Columns, people: People) -> pd.DataFrame:
    """Each annotated record, then each class, then all."""
    windows = pd.DataFrame({name: columns[name] for name in ["key", *_COUNTS]}).dropna()
    if windows.empty:
        return not_applicable("no record has beat annotations")
    table = _named(windows.groupby("key").sum().astype(int), people).drop(columns="subject")
    classes = table.groupby("label", sort=False)[_COUNTS].sum().reset_index()
    totals = pd.concat([classes, table[_COUNTS].sum().to_frame().T]).assign(record=TOTAL)
    table = pd.concat([table, totals], ignore_index=True)
    return table.assign(
        sensitivity=table.matched / table.annotated, precision=table.matched / table.detected
    )


def _named(table: pd.DataFrame, people: People) -> pd.DataFrame:
    names = pd.DataFrame.from_dict(people, orient="index")
    return names.join(table, how="inner").sort_values(["label", "database", "record"])
