"""Whether a quantity tells the groups apart: as the paper judges it, and on people held out."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.stats import mannwhitneyu
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from cardiodyn.array_types import Floats, Mask
from cardiodyn.studies.wavelet.axes import AXES, JOINT, RECORDED, UNIT_VARIANCE, scaled
from cardiodyn.studies.wavelet.settings import MAIN

Classifier = Callable[[Floats], Mask]


def fit_threshold(values: Floats, healthy: Mask) -> Classifier:
    """The cut and direction of best balanced accuracy; of equals, that in the widest gap."""
    levels, level = np.unique(values, return_inverse=True)
    if len(levels) < 2:
        return lambda new: np.zeros(len(new), dtype=bool)
    # Youden's index, in whole numbers so that ties are exact.
    votes = np.where(healthy, -np.count_nonzero(~healthy), np.count_nonzero(healthy))
    gains = np.cumsum(np.bincount(level, votes))[:-1]
    best = np.lexsort((np.diff(levels), np.abs(gains)))[-1]
    cut = (levels[best] + levels[best + 1]) / 2
    if gains[best] >= 0:
        return lambda new: new > cut
    return lambda new: new <= cut


def fit_discriminant(axes: Floats, healthy: Mask) -> Classifier:
    """Fisher's discriminant on the logarithms, in which a gain is a shift."""
    model = LinearDiscriminantAnalysis(priors=[0.5, 0.5]).fit(np.log(axes), healthy)
    return lambda new: model.predict(np.log(new))


def held_out_shares(
    values: Floats, healthy: Mask, people: NDArray[Any], fit: Callable[[Floats, Mask], Classifier]
) -> Floats:
    """For each person, the share of their segments that a fit to everyone else gets right."""
    shares = []
    for person in pd.unique(people):
        own = people == person
        is_healthy = fit(values[~own], healthy[~own])
        shares.append(np.mean(is_healthy(values[own]) == healthy[own]))
    return np.array(shares)


def comparisons(table: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """The comparison of the paper's size, and then of everyone if there are more, by name."""
    compared = [table[table["in_paper"]]]
    if not table["in_paper"].all():
        compared.append(table)
    for people in compared:
        sizes = people.groupby("healthy")["subject"].nunique()
        yield f"{sizes[True]} against {sizes[False]}", people


def separation_table(ellipsoids: pd.DataFrame, embedding: pd.DataFrame) -> pd.DataFrame:
    """separation.tsv. The ECG's amplitude and its delay are there to compare the axes with."""
    cases = []
    for reading, table in ellipsoids.groupby("reading", sort=False):
        cases.append((reading, RECORDED, table, [*AXES, JOINT, "ecg_sd"]))
        cases.append((reading, UNIT_VARIANCE, scaled(table), [*AXES, JOINT]))
    cases.append((MAIN, RECORDED, embedding, ["delay_samples"]))
    return pd.DataFrame(
        {"reading": reading, "people": name, "scaling": scaling, "quantity": quantity}
        | _judge(people, quantity)
        for reading, scaling, table, quantities in cases
        for name, people in comparisons(table)
        for quantity in quantities
    )


def _judge(table: pd.DataFrame, quantity: str) -> dict[str, Any]:
    fit = fit_discriminant if quantity == JOINT else fit_threshold
    columns = quantity.split("+") if quantity == JOINT else quantity
    values = table[columns].to_numpy(dtype=float)
    healthy = table["healthy"].to_numpy()
    position = table["segment"].to_numpy()
    people = pd.factorize(table["subject"])[0]
    # The paper's protocol: one segment each, judged on the very people that set the boundary.
    samples = [position == k for k in range(np.bincount(people).min())]
    fitted = []
    for sample in samples:
        is_healthy = fit(values[sample], healthy[sample])
        fitted.append(np.sum(is_healthy(values[sample]) == healthy[sample]))
    shares = held_out_shares(values, healthy, people, fit)
    groups = healthy[samples[0]]
    row = {
        "n_people": len(shares),
        "fitted_right": fitted[0],
        "separated_share": np.mean(np.equal(fitted, len(shares))),
        "held_out_right": np.sum(shares > 0.5),
        "held_out_accuracy": (shares[groups].mean() + shares[~groups].mean()) / 2,
    }
    if "fell_back" in table:
        row["fallback_share"] = table["fell_back"].mean()
    if quantity != JOINT:
        medians = pd.Series(values).groupby(people).median().to_numpy()
        test = mannwhitneyu(medians[groups], medians[~groups])
        row |= {"auc": test.statistic / (groups.sum() * (~groups).sum()), "p_value": test.pvalue}
    return row
