"""Gradient-boosted trees. They take NaN as it is, and need no scaling.

The classes are not weighted, so the probabilities follow their shares among the training rows.
"""

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier
from threadpoolctl import threadpool_limits

from cardiodyn.array_types import Floats, Integers
from cardiodyn.evaluation.boosting_settings import BoostingSettings
from cardiodyn.evaluation.trees import rounded
from cardiodyn.seeds import generator

# Fewer than scikit-learn's 255, which cost more time.
_BINS = 63
# A narrow table offers every split at least this many of its columns.
_FEWEST_COLUMNS = 8


def probabilities(
    features: Floats,
    targets: Integers,
    tested: Floats,
    n_classes: int,
    settings: BoostingSettings,
    seed: int,
) -> Floats:
    """Train, and give (tested rows, classes). A class that is not among the targets gets 0."""
    found = np.zeros((len(tested), n_classes))
    present = np.unique(targets)
    if len(present) < 2 or not len(tested):
        found[:, present] = 1
        return found
    model = fit(features, targets, settings, seed)
    with threadpool_limits(1, user_api="openmp"):
        found[:, present] = model.predict_proba(rounded(tested))
    return found


def fit(
    features: Floats, targets: Integers, settings: BoostingSettings, seed: int
) -> HistGradientBoostingClassifier:
    """The estimator trained on two classes or more. Pass what it predicts through ``rounded``."""
    table = rounded(features)
    # scikit-learn cannot bin a column with no value. No tree splits on a constant one.
    table[:, np.isnan(table).all(axis=0)] = 0
    n_rows, n_columns = table.shape
    model = HistGradientBoostingClassifier(
        max_iter=settings["rounds"],
        learning_rate=settings["learning_rate"],
        max_leaf_nodes=settings["leaves"],
        # A small cohort could not fill two leaves of the full size.
        min_samples_leaf=min(settings["rows_per_leaf"], max(n_rows // 10, 1)),
        l2_regularization=settings["l2_penalty"],
        max_features=min(1.0, max(float(settings["column_share"]), _FEWEST_COLUMNS / n_columns)),
        max_bins=_BINS,
        early_stopping=False,
        random_state=int(generator(seed, "boosting").integers(2**32)),
    )
    # With more threads, the order of a sum could depend on their number.
    with threadpool_limits(1, user_api="openmp"):
        return model.fit(table, targets)
