"""Train and test every classifier and reading on repeated 50:50 splits."""

import time
import warnings
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier
from sklearn.svm import SVC

from cardiodyn.array_types import Arrays, Integers
from cardiodyn.evaluation.metrics import accuracy, confusion, kappa
from cardiodyn.seeds import generator
from cardiodyn.studies.bispectrum.design import ANN, ELM, SPLITS, SVM, TUNED_ELM
from cardiodyn.studies.bispectrum.readings import Reading, Readings
from cardiodyn.studies.bispectrum.settings import AnnSettings, SvmSettings
from cardiodyn.studies.bispectrum.splits import Episodes, folds, task_episodes

Scores = dict[str, Any]


@dataclass(frozen=True)
class Experiment:
    readings: Readings
    repeats: int
    inner_folds: int
    ann: AnnSettings
    svm: SvmSettings
    seed: int

    def run(self, stored: Arrays, task: str) -> pd.DataFrame:
        """A row of scores for each episode length, split, half and model.

        The tuned ELM runs at every length; the other models at the shortest and the longest.
        """
        rows = []
        lengths = stored["episodes"].tolist()
        for length in lengths:
            episodes = task_episodes(stored, task, length)
            sizes = {
                "n_episodes": len(episodes.classes),
                "n_people": len(np.unique(episodes.people)),
                "largest_class": np.bincount(episodes.classes).max() / len(episodes.classes),
            }
            for split, half, train, test in self._halves(episodes):
                found = [self._tuned(train, test, split, half)]
                if length in (lengths[0], lengths[-1]):
                    found += self._fixed(train, test, half)
                where = {"task": task, "episode": length, "split": split, "half": half}
                rows += [where | sizes | scores for scores in found]
        return pd.DataFrame(rows)

    def _halves(self, episodes: Episodes) -> Iterator[tuple[str, int, Episodes, Episodes]]:
        # Not seeded by the episode length: lengths are compared on the same recordings and people.
        for split, repeat in product(SPLITS, range(self.repeats)):
            pairs = folds(episodes, split, 2, self._generator("halves", repeat))
            for half, (train, test) in enumerate(pairs, start=2 * repeat):
                yield split, half, train, test

    def _tuned(self, train: Episodes, test: Episodes, split: str, half: int) -> Scores:
        inner = folds(train, split, self.inner_folds, self._generator("inner", half))
        seed = self._model_seed(half)
        reading, inner_accuracy = self.readings.search(inner, seed)
        scores = self._score(reading.elm(seed), reading, train, test)
        return {"classifier": TUNED_ELM, "inner_accuracy": inner_accuracy, **scores}

    def _fixed(self, train: Episodes, test: Episodes, half: int) -> Iterator[Scores]:
        base = self.readings.base
        seed = self._model_seed(half)
        network = MLPClassifier(
            (self.ann["n_hidden"],),
            activation="tanh",
            solver="lbfgs",
            max_iter=self.ann["iterations"],
            random_state=seed,
        )
        for name, model in {ANN: network, SVM: SVC(C=self.svm["c"]), ELM: base.elm(seed)}.items():
            yield {"classifier": name, **self._score(model, base, train, test)}
        for choice, reading in self.readings.variations():
            scores = self._score(reading.elm(seed), reading, train, test)
            yield {"classifier": ELM, "varied": choice, **scores}

    def _score(self, model: Any, reading: Reading, train: Episodes, test: Episodes) -> Scores:
        known, new = self.readings.inputs(reading, train, test)
        start = time.process_time()
        # The ANN stops at its limit of iterations by design.
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            model.fit(known, train.classes)
        trained = time.process_time()
        predicted = model.predict(new)
        tested = time.process_time()
        matrix = confusion(test.classes, predicted, max(test.classes.max(), predicted.max()) + 1)
        return {
            **asdict(reading),
            "accuracy": accuracy(matrix),
            "kappa": kappa(matrix),
            "vote_accuracy": vote_accuracy(test, predicted),
            "train_accuracy": np.mean(model.predict(known) == train.classes),
            "train_s": trained - start,
            "test_s": tested - trained,
        }

    def _generator(self, purpose: str, number: int) -> np.random.Generator:
        return generator(self.seed, "bispectrum", purpose, number)

    def _model_seed(self, half: int) -> int:
        return int(self._generator("weights", half).integers(2**32))


def vote_accuracy(test: Episodes, predicted: Integers) -> float:
    """The share of recordings whose test episodes vote for the right class.

    If the right class ties with others, the recording counts as 1 over the number of tied classes.
    """
    _, first, recordings = np.unique(test.recordings, return_index=True, return_inverse=True)
    votes = np.zeros((len(first), max(test.classes.max(), predicted.max()) + 1))
    np.add.at(votes, (recordings, predicted), 1)
    winners = votes == votes.max(axis=1, keepdims=True)
    return np.mean(winners[np.arange(len(first)), test.classes[first]] / winners.sum(axis=1))
