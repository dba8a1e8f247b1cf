"""Table 1 and its summaries, from counts of beats that were called rightly."""

import numpy as np
import pandas as pd
from scipy.stats import wilcoxon

from cardiodyn.evaluation.bootstrap import interval, resample_people
from cardiodyn.seeds import generator
from cardiodyn.studies.ode import paper
from cardiodyn.studies.ode.paper import CLASSES, MEASURES, SCORES

PROTOCOLS = ("within_record", "held_out")
_RESAMPLES = 2000


def record_scores(counts: pd.DataFrame, protocol: str) -> pd.DataFrame:
    """A row for each record. A class that the record lacks has no sensitivity or specificity."""
    counts = counts[counts["protocol"] == protocol]
    table = counts.groupby("key", sort=False)[["subject"]].first()
    for name, rows in counts.groupby("classifier"):
        beats = _by_class(rows, "beats")
        right = _by_class(rows, "right")
        table[list(CLASSES)] = beats.fillna(0)
        table[f"sensitivity_{name}"] = right["abnormal"] / beats["abnormal"]
        table[f"specificity_{name}"] = right["normal"] / beats["normal"]
        table[f"accuracy_{name}"] = right.sum(axis=1) / beats.sum(axis=1)
    return table


def table_1(counts: pd.DataFrame, protocol: str) -> pd.DataFrame:
    """Each of our columns beside the paper's, and a last row of means over the records."""
    ours = record_scores(counts, protocol)
    theirs = paper.table_1().reindex(ours.index)
    table = pd.DataFrame({"majority_rate": ours["accuracy_majority"]})
    for column in (*CLASSES, *SCORES):
        table[column] = ours[column]
        table[f"paper_{column}"] = theirs[column]
    table.loc["mean"] = table.mean()
    return by_record(table.assign(subject=ours["subject"])[["subject", *table]])


def summary(counts: pd.DataFrame, seed: int) -> pd.DataFrame:
    """Means over the records, and the same measures over all beats together.

    The last columns are the accuracy's 95% interval, and how far ODE is above the classifier.
    """
    published = paper.table_1()[SCORES].mean()
    rows = []
    for protocol in PROTOCOLS:
        scores = record_scores(counts, protocol)
        together = record_scores(_merged(counts), protocol).iloc[0]
        for name in counts["classifier"].unique():
            row = {"protocol": protocol, "classifier": name}
            row |= {m: scores[f"{m}_{name}"].mean() for m in MEASURES}
            row |= {f"paper_{m}": published.get(f"{m}_{name}") for m in MEASURES}
            row |= {f"all_beats_{m}": together[f"{m}_{name}"] for m in MEASURES}
            low, high = mean_interval(scores[f"accuracy_{name}"], scores["subject"], seed)
            gain, p = (np.nan, np.nan) if name == "ode" else advantage(scores, name)
            rows.append(
                row
                | {"accuracy_low": low, "accuracy_high": high, "ode_gain": gain, "ode_gain_p": p}
            )
    return pd.DataFrame(rows)


def mean_interval(values: pd.Series, subjects: pd.Series, seed: int) -> tuple[float, float]:
    """The 95% interval of a mean over records, from resampling the people who have a value."""
    people = values.dropna().groupby(subjects).agg(["sum", "size"])
    if people.empty:
        return np.nan, np.nan
    one_class = np.zeros(len(people), dtype=np.int64)
    draws = resample_people(one_class, _RESAMPLES, generator(seed, "ode", "interval"))
    return interval((draws @ people["sum"].to_numpy()) / (draws @ people["size"].to_numpy()))


def advantage(scores: pd.DataFrame, rival: str) -> tuple[float, float]:
    """How far ODE's mean accuracy is above a rival's, and Wilcoxon's one-sided p over people."""
    gaps = scores["accuracy_ode"] - scores[f"accuracy_{rival}"]
    by_person = gaps.groupby(scores["subject"]).mean().round(12)
    differing = by_person[by_person != 0]
    if differing.empty:
        return gaps.mean(), 1.0
    p = wilcoxon(differing, alternative="greater", method="exact").pvalue
    return gaps.mean(), float(p)


def by_record(table: pd.DataFrame) -> pd.DataFrame:
    """Turn an index of ``database/record`` into the two leading columns."""
    names = [key.split("/", 1) if "/" in key else ["", key] for key in table.index]
    leading = pd.DataFrame(names, columns=["database", "record"])
    return pd.concat([leading, table.reset_index(drop=True)], axis=1)


def _by_class(counts: pd.DataFrame, column: str) -> pd.DataFrame:
    """One classifier's counts, with a row for each record and a column for each class."""
    wide = counts.pivot(index="key", columns="abnormal", values=column)
    return wide.reindex(columns=[False, True]).set_axis(CLASSES, axis=1)


def _merged(counts: pd.DataFrame) -> pd.DataFrame:
    """The counts as if all beats came from one record."""
    totals = counts.groupby(["protocol", "classifier", "abnormal"])[["beats", "right"]].sum()
    return totals.reset_index().assign(key="all", subject="all")
