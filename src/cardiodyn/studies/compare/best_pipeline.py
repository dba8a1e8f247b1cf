"""The best pipeline of a user's cohort, as a model for `cardiodyn classify`.

Each outer fold makes the choice anew from its own training people. The model's score is thus that
of the whole procedure, and not the best of many scores.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.linear_model import LogisticRegression

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.dde.models import Candidate
from cardiodyn.evaluation import boosting, resampled
from cardiodyn.evaluation.boosting_settings import BoostingSettings
from cardiodyn.evaluation.linear import Linear, learn_scale, scaled
from cardiodyn.evaluation.metrics import accuracy, confusion, kappa
from cardiodyn.evaluation.plan import Plan
from cardiodyn.evaluation.splits import TEST, TRAIN
from cardiodyn.evaluation.trees import Trees
from cardiodyn.studies.compare.design import CONVENTIONAL_FAMILIES, DDE
from cardiodyn.studies.compare.settings import LogisticSettings

Roles = NDArray[np.int8]

# Three splits test everyone once.
_MOST_INNER_SPLITS = 3


@dataclass(frozen=True)
class Choice:
    """Some families, with logistic regression at scikit-learn's C, or with boosting if no C."""

    families: tuple[str, ...]
    cost: float | None


@dataclass(frozen=True)
class Chooser:
    """Has a row for each window. ``families`` holds those that need no model, ``dde`` the rest."""

    plan: Plan
    person: Integers
    trains: Mask
    families: Mapping[str, Floats]
    dde: Mapping[Candidate, Floats]
    logistic: LogisticSettings
    trees: BoostingSettings
    seed: int

    def choose(self, splits: Roles, winner: Candidate) -> Choice:
        """The highest kappa on the splits' test people. Of equals, the one that was surest."""
        everything = (*self.families, DDE)
        sets = [*((name,) for name in everything), CONVENTIONAL_FAMILIES, everything]
        choices = [Choice(own, cost) for own in sets for cost in sorted(self.logistic["costs"])]
        # Boosting costs far more, and gains most where there are many features.
        choices += [Choice(own, None) for own in (CONVENTIONAL_FAMILIES, everything)]
        used = splits[: min(_MOST_INNER_SPLITS, self.logistic["inner_splits"])]
        targets = np.concatenate([self._targets[roles[self.person] == TEST] for roles in used])

        def merit(choice: Choice) -> tuple[float, float]:
            found = np.vstack([self._tested(choice, winner, roles) for roles in used])
            matrix = confusion(targets, found.argmax(axis=1), len(self.plan.labels))
            return float(kappa(matrix)), float(found[np.arange(len(targets)), targets].mean())

        return max(choices, key=merit)

    def train(self, choice: Choice, winner: Candidate, rows: Mask) -> Trees | Linear:
        thinned = rows & self.trains
        # The windows that are meant for training may all be flagged in some class.
        if len(set(self._targets[thinned])) == len(self.plan.labels):
            rows = thinned
        features, targets = self.features(choice, winner)[rows], self._targets[rows]
        if choice.cost is None:
            return Trees.from_estimator(boosting.fit(features, targets, self.trees, self.seed))
        scale = learn_scale(features)
        estimator = LogisticRegression(C=choice.cost, class_weight="balanced", max_iter=2000)
        return Linear.from_estimator(estimator.fit(scaled(features, scale), targets), scale)

    def features(self, choice: Choice, winner: Candidate) -> Floats:
        parts = {**self.families, DDE: self.dde[winner]}
        return np.hstack([parts[name] for name in choice.families])

    def held_out(self, winners: Sequence[Candidate], draws: Integers) -> dict[str, Any]:
        """The nested scores. ``winners`` has each outer fold's DDE."""
        outputs = np.zeros((len(self.person), len(self.plan.labels)))
        for roles, inner, winner in zip(self.plan.outer, self.plan.inner, winners, strict=True):
            choice = self.choose(inner, winner)
            outputs[roles[self.person] == TEST] = self._tested(choice, winner, roles)
        matrices = resampled.confusions(self.person, self._targets, outputs, draws)
        _, classes, by_person = resampled.by_person(self.person, self._targets, outputs)
        return {
            "protocol": f"nested with the pipeline's choice, {len(winners)} folds by person",
            **resampled.summary("kappa", kappa(matrices)),
            "accuracy": float(accuracy(matrices[0])),
            "accuracy_by_person": float(np.mean(by_person.argmax(axis=1) == classes)),
            "confusion": matrices[0].astype(int).tolist(),
        }

    def _tested(self, choice: Choice, winner: Candidate, roles: Roles) -> Floats:
        predictor = self.train(choice, winner, roles[self.person] == TRAIN)
        return predictor.probabilities(self.features(choice, winner)[roles[self.person] == TEST])

    @property
    def _targets(self) -> Integers:
        return self.plan.classes[self.person]
