"""The claim of Section 3.3, that normal beats are stable and abnormal ones not, on every beat."""

import pandas as pd

from cardiodyn.ode.dynamics import is_stable
from cardiodyn.studies.ode.paper import CLASSES


def stability(beats: pd.DataFrame) -> pd.DataFrame:
    """By record, each class's median coefficients and its share of stable beats.

    The ``pattern`` holds if most normal beats are stable and most abnormal ones are not, and is
    reversed if it is the other way round.
    """
    beats = beats.assign(stable=is_stable(beats["w0"], beats["w1"]))
    table = beats.groupby("key", sort=False)[["subject"]].first()
    for abnormal, name in enumerate(CLASSES):
        groups = beats[beats["abnormal"] == abnormal].groupby("key")
        table[name] = groups.size().reindex(table.index, fill_value=0)
        table[f"w0_{name}"] = groups["w0"].median()
        table[f"w1_{name}"] = groups["w1"].median()
        table[f"stable_{name}"] = groups["stable"].mean()
    normal, other = table["stable_normal"], table["stable_abnormal"]
    table["pattern"] = pd.Series("neither", table.index).case_when(
        [
            (normal.isna() | other.isna(), "one class"),
            ((normal > 0.5) & (other < 0.5), "holds"),
            ((normal < 0.5) & (other > 0.5), "reversed"),
        ]
    )
    return table


def stable_share(table: pd.DataFrame, name: str) -> float:
    """The share of all beats of one class that are stable."""
    total = table[name].sum()
    return (table[f"stable_{name}"] * table[name]).sum() / total if total else float("nan")
