"""A pipeline that tries several others in its fit, and keeps the best.

Each fold makes the choice anew from its own training people. Its score is thus that of the whole
procedure, and not the best of many scores.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator

from cardiodyn.array_types import Floats, Integers
from cardiodyn.comparison.training_data import InnerSplits, Rows
from cardiodyn.comparison.validation import class_scores
from cardiodyn.evaluation.metrics import confusion, kappa
from cardiodyn.features.names import CONVENTIONAL_FAMILIES, WIDE_FAMILIES
from cardiodyn.pipelines.classifiers import Boosting, Logistic
from cardiodyn.pipelines.families import Alternatives, Families
from cardiodyn.pipelines.scaling import QuantileScores
from cardiodyn.pipelines.settings import LogisticSettings

# Three splits test everyone once.
_MOST_INNER_SPLITS = 3


@dataclass(eq=False)
class BestOf(BaseEstimator):
    """Tries each of the ``families`` and any ``dde`` alone, the conventional ones, and all.

    A wide family is tried only alone, and with the strongest penalty. The best has the highest
    kappa on the inner splits' test people, and of equals it was surest.
    """

    families: Sequence[str]
    dde: Alternatives | None
    logistic: LogisticSettings
    boosting: Boosting

    def fit(self, X: Rows, y: Integers, splits: InnerSplits) -> Self:
        families = list(self.families)
        self.choices_: dict[str, Any] = {}
        if self.dde:
            dde, self.choices_ = self.dde.choose(X, y, splits)
            families.append(dde)
        used = list(splits.first(min(_MOST_INNER_SPLITS, self.logistic["inner_splits"])))
        actual, n_classes = np.concatenate([y[test] for _, test in used]), int(y.max()) + 1

        def merit(pipeline: Families) -> tuple[float, float]:
            scores = np.vstack(
                [
                    class_scores(pipeline.fit(X[train], y[train]), X[test], n_classes)
                    for train, test in used
                ]
            )
            matrix = confusion(actual, scores.argmax(axis=1), n_classes)
            return float(kappa(matrix)), float(scores[np.arange(len(actual)), actual].mean())

        self.best_ = max(self._options(families), key=merit).fit(X, y, splits)
        self.classes_ = self.best_.classes_
        self.choices_ |= {"families": self.best_.families_} | self.best_.choices_
        return self

    def predict_proba(self, X: Rows) -> Floats:
        return self.best_.predict_proba(X)

    def _options(self, families: list[str]) -> list[Families]:
        everything = [name for name in families if name not in WIDE_FAMILIES]
        conventional = tuple(name for name in CONVENTIONAL_FAMILIES if name in everything)
        joint = [own for own in dict.fromkeys([conventional, tuple(everything)]) if own]
        costs = sorted(self.logistic["costs"])
        options = [
            Families(own, Logistic([cost], scaler=QuantileScores()))
            for own in dict.fromkeys([*((name,) for name in families), *joint])
            for cost in (costs[:1] if own[0] in WIDE_FAMILIES else costs)
        ]
        # Boosting costs far more, and gains most where there are many features.
        return options + [Families(own, self.boosting) for own in joint]
