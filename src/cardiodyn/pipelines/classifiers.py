"""The classifiers. Each takes (rows, features), in which NaN is allowed if it scales them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from sklearn import config_context
from sklearn.base import BaseEstimator, clone
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.linear_model import LogisticRegression
from threadpoolctl import threadpool_limits

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.comparison.training_data import InnerSplits
from cardiodyn.comparison.validation import class_scores
from cardiodyn.evaluation import least_squares
from cardiodyn.evaluation.linear import Linear
from cardiodyn.evaluation.metrics import balanced_weights
from cardiodyn.evaluation.trees import Trees, rounded
from cardiodyn.pipelines.names import BOOSTING, LEAST_SQUARES, LOGISTIC
from cardiodyn.pipelines.scaling import NormalScores
from cardiodyn.pipelines.settings import BoostingSettings
from cardiodyn.seeds import generator

# Fewer than scikit-learn's 255, which cost more time.
_BINS = 63
# A narrow table offers every split at least this many of its columns.
_FEWEST_COLUMNS = 8


class Classifier(BaseEstimator):
    """Flags can leave a small cohort's fold one class or none. It then calls what it has seen."""

    def fit(self, X: Floats, y: Integers, splits: InnerSplits | None = None) -> Self:
        rows = splits.final_rows if splits else slice(None)
        self.classes_, targets = np.unique(y[rows], return_inverse=True)
        self.choices_: dict[str, Any] = {}
        if len(self.classes_) > 1:
            self.choices_ = self._choose(X, y, splits)
            self._fit(X[rows], targets)
        return self

    def predict_proba(self, X: Floats) -> Floats:
        if len(self.classes_) < 2 or not len(X):
            return np.ones((len(X), len(self.classes_)))
        return self._scores(X)

    def _choose(self, X: Floats, y: Integers, splits: InnerSplits | None) -> dict[str, Any]:
        return {}

    def _fit(self, X: Floats, y: Integers) -> None:
        raise NotImplementedError

    def _scores(self, X: Floats) -> Floats:
        raise NotImplementedError


@dataclass(eq=False)
class LeastSquares(Classifier):
    """The DDE paper's classifier. Its scores add up to 1, but may lie below 0 or above 1."""

    scaler: Any = field(default_factory=NormalScores)

    def _fit(self, X: Floats, y: Integers) -> None:
        self.scaler_ = clone(self.scaler).fit(X)
        self.weights_ = least_squares.train(self.scaler_.transform(X), y, len(self.classes_))

    def _scores(self, X: Floats) -> Floats:
        return least_squares.outputs(self.weights_, self.scaler_.transform(X))


@dataclass(eq=False)
class Logistic(Classifier):
    """Logistic regression with an L2 penalty, in which every class weighs the same.

    Of the ``costs``, which are scikit-learn's C, it goes up from the lowest for as long as the log
    loss on the first ``inner_splits`` falls.
    """

    costs: Sequence[float]
    inner_splits: int = 0
    scaler: Any = field(default_factory=NormalScores)

    def as_data(self) -> Linear:
        """Needs QuantileScores as the scaler."""
        return Linear.from_estimator(self.model_, self.scaler_.scale_)

    def _choose(self, X: Floats, y: Integers, splits: InnerSplits | None) -> dict[str, Any]:
        costs = sorted(self.costs)
        used = splits.first(self.inner_splits) if splits and len(costs) > 1 else ()
        of_splits = [
            self._losses(costs, X, y, train, test)
            for train, test in used
            if len(np.unique(y[train])) > 1 and test.any()
        ]
        best, least = costs[0], np.inf
        for cost, losses in zip(costs, zip(*of_splits, strict=True), strict=False):
            if sum(losses) >= least:
                break
            best, least = cost, sum(losses)
        return {"cost": best}

    def _fit(self, X: Floats, y: Integers) -> None:
        self.scaler_ = clone(self.scaler).fit(X)
        self.model_ = LogisticRegression(C=self.choices_["cost"], max_iter=2000)
        _fit_unchecked(self.model_, self.scaler_.transform(X), y)

    def _scores(self, X: Floats) -> Floats:
        return self.model_.predict_proba(self.scaler_.transform(X))

    def _losses(
        self, costs: list[float], X: Floats, y: Integers, train: Mask, test: Mask
    ) -> Iterator[float]:
        """Each fit starts from the one before, which saves most of its time."""
        scaler = clone(self.scaler).fit(X[train])
        trained, tested, actual = scaler.transform(X[train]), scaler.transform(X[test]), y[test]
        model = LogisticRegression(max_iter=2000, warm_start=True)
        for cost in costs:
            model.C = cost
            scores = class_scores(_fit_unchecked(model, trained, y[train]), tested, y.max() + 1)
            right = scores[np.arange(len(actual)), actual]
            yield float(-np.log(np.maximum(right, 1e-12)) @ balanced_weights(actual))


@dataclass(eq=False)
class Boosting(Classifier):
    """Gradient-boosted trees. They take NaN as it is, and need no scaling.

    The classes are not weighted, so the probabilities follow their shares among the training rows.
    """

    settings: BoostingSettings
    seed: int

    def as_data(self) -> Trees:
        return Trees.from_estimator(self.model_)

    def _fit(self, X: Floats, y: Integers) -> None:
        table, settings = rounded(X), self.settings
        # scikit-learn cannot bin a column with no value. No tree splits on a constant one.
        table[:, np.isnan(table).all(axis=0)] = 0
        n_rows, n_columns = table.shape
        self.model_ = HistGradientBoostingClassifier(
            max_iter=settings["rounds"],
            learning_rate=settings["learning_rate"],
            max_leaf_nodes=settings["leaves"],
            # A small cohort could not fill two leaves of the full size.
            min_samples_leaf=min(settings["rows_per_leaf"], max(n_rows // 10, 1)),
            l2_regularization=settings["l2_penalty"],
            max_features=min(1.0, max(settings["column_share"], _FEWEST_COLUMNS / n_columns)),
            max_bins=_BINS,
            early_stopping=False,
            random_state=int(generator(self.seed, "boosting").integers(2**32)),
        )
        # With more threads, the order of a sum could depend on their number.
        with threadpool_limits(1, user_api="openmp"):
            self.model_.fit(table, y)

    def _scores(self, X: Floats) -> Floats:
        with threadpool_limits(1, user_api="openmp"):
            return self.model_.predict_proba(rounded(X))


def make_classifiers(arguments: Mapping[str, Mapping[str, Any]]) -> dict[str, Classifier]:
    """Each classifier that a rule's params name, with the arguments that they give it."""
    kinds = {LEAST_SQUARES: LeastSquares, LOGISTIC: Logistic, BOOSTING: Boosting}
    return {name: kinds[name](**own) for name, own in arguments.items()}


def _fit_unchecked(model: LogisticRegression, X: Floats, y: Integers) -> LogisticRegression:
    """With balanced classes. scikit-learn's checks would take as long as a small fit."""
    with config_context(assume_finite=True, skip_parameter_validation=True):
        return model.fit(X, y, balanced_weights(y))
