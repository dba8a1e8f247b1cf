"""The main comparison's tables, from every pipeline's held-out predictions."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats, Integers
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.performance import Performance, with_intervals
from cardiodyn.comparison.predictions import Predictions, Results
from cardiodyn.evaluation.tasks import Task
from cardiodyn.features.names import BASELINE, DDE, LEVEL, WAVELET
from cardiodyn.pipelines.ensembles import ensembles_by_size, members_table
from cardiodyn.pipelines.names import BOOSTING, LEAST_SQUARES, LOGISTIC
from cardiodyn.records.covariates import COVARIATES
from cardiodyn.studies.compare.design import LEVELS, PERSON, PRIMARY, WINDOW, Pair, families_in


def summaries(scores: Floats) -> dict[str, float]:
    """The columns of what ``Scoreboard.score`` gives."""
    kappa, balanced_accuracy, area = scores
    return with_intervals(kappa=kappa, balanced_accuracy=balanced_accuracy, area=area)


def pipeline_names(pair: Pair) -> dict[str, str]:
    return {"family": pair[0], "classifier": pair[1]}


@dataclass(frozen=True)
class Scoreboard:
    """``partitions`` holds the results of each way of dealing the people into folds.

    Only the first has every task. A score is averaged over the partitions within each of the
    ``draws``, so a person counts once however often they were tested.
    """

    cohort: Cohort
    partitions: Sequence[Results]
    draws: Integers

    @property
    def task(self) -> Task:
        """The first: that of all classes, or of the first yes-or-no column."""
        return self.cohort.tasks[0]

    @cached_property
    def linear(self) -> dict[Pair, Predictions]:
        """The first partition's linear classifiers in that task, which the controls repeat."""
        found = self._of_task(self.partitions[0], self.task)
        return {pair: own for pair, own in found.items() if pair[1] != BOOSTING}

    def score(self, predictions: Predictions, level: str = WINDOW) -> Floats:
        """Kappa, balanced accuracy and ROC area, as (3, draws)."""
        found = Performance(predictions.by_person() if level == PERSON else predictions, self.draws)
        return np.array([found.kappa, found.balanced_accuracy, found.area])

    def kappa(self, predictions: Predictions) -> Floats:
        return Performance(predictions, self.draws).kappa

    def kappas(self, pair: Pair) -> Floats:
        """One pipeline's among all classes, as (partitions, draws)."""
        return np.array([self.kappa(own[self.task.name, *pair]) for own in self.partitions])

    def scores_and_differences(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        # The baselines come last, so that they are always the ones that are subtracted.
        families = families_in(self.cohort)
        baselines = [name for name in (COVARIATES, LEVEL, BASELINE) if name in families]
        order = [name for name in families if name not in baselines]
        scores, differences = [], []
        for task in self.cohort.tasks:
            runs = [found for own in self.partitions if (found := self._of_task(own, task))]
            windows = runs[0][PRIMARY]
            sizes = {"people": windows.n_people, "windows": len(windows), "partitions": len(runs)}
            for level in LEVELS:
                names = {"task": task.name, "level": level}
                means = {
                    pair: np.mean([self.score(run[pair], level) for run in runs], axis=0)
                    for pair in runs[0]
                }
                scores += [
                    names | pipeline_names(pair) | sizes | summaries(own)
                    for pair, own in means.items()
                ]
                differences += [
                    names
                    | {"classifier": classifier, "family": first, "less": second}
                    | summaries(means[first, classifier] - means[second, classifier])
                    for classifier in dict.fromkeys(classifier for _, classifier in means)
                    for first, second in combinations(order + baselines, 2)
                    if (first, classifier) in means and (second, classifier) in means
                ]
        # There are many differences, and their intervals are far wider than a thousandth.
        return pd.DataFrame(scores), pd.DataFrame(differences).round(3)

    def areas(self, made_up: Results) -> pd.DataFrame:
        """Each family's ROC area with logistic regression: main tasks, first partition."""
        main = [task.name for task in self.cohort.main_tasks]
        return pd.DataFrame(
            {"task": task, "family": family, "people": own.n_people, "windows": len(own)}
            | with_intervals(area=Performance(own, self.draws).area)
            for (task, family, classifier), own in (self.partitions[0] | made_up).items()
            if task in main and classifier == LOGISTIC
        )

    def each_partition(self) -> pd.DataFrame:
        return pd.DataFrame(
            {"partition": number} | pipeline_names(pair) | {"kappa": Performance(own).kappa[0]}
            for number, results in enumerate(self.partitions, start=1)
            for pair, own in self._of_task(results, self.task).items()
        )

    def ensemble(self, members: Sequence[Results]) -> pd.DataFrame:
        """The scores of each size of ensemble, and its gain in kappa over the single winner."""
        by_size = [ensembles_by_size(own, self.task) for own in members]
        found = {size: np.array([self.score(own[size]) for own in by_size]) for size in by_size[0]}
        rows = []
        for size, scores in found.items():
            gains = scores[:, 0] - found[1][:, 0]
            rows.append(
                {"members": size, "partitions": len(members)}
                | summaries(scores.mean(axis=0))
                | with_intervals(kappa_gain=gains.mean(axis=0))
                | {"partitions_with_gain": (gains[:, 0] > 0).sum()}
            )
        return pd.DataFrame(rows)

    def ensemble_members(self, members: Sequence[Results]) -> pd.DataFrame:
        numbered = enumerate(members, start=1)
        return pd.concat(
            members_table(own, self.task, partition=number) for number, own in numbered
        )

    def confusions(self) -> pd.DataFrame:
        labels = self.cohort.labels
        return pd.DataFrame(
            pipeline_names(pair) | {"actual": labels[i], "predicted": labels[j], "windows": windows}
            for pair, own in self.linear.items()
            for (i, j), windows in np.ndenumerate(Performance(own).confusion)
        )

    def optimism(self, papers_way: pd.DataFrame) -> pd.DataFrame:
        """``papers_way`` has a row for each task and family that was scored that way."""
        rows = []
        for task, family in zip(papers_way.task, papers_way.family, strict=True):
            key = task, family, LEAST_SQUARES
            kappa = np.mean([self.kappa(own[key]) for own in self.partitions if key in own], axis=0)
            rows.append({"held_out": kappa[0]} | with_intervals(nested=kappa))
        return papers_way.join(pd.DataFrame(rows))

    def selections(self) -> pd.DataFrame:
        rows = []
        for number, results in enumerate(self.partitions, start=1):
            for task in self.cohort.tasks:
                found = self._of_task(results, task)
                for fold in range(len(self.cohort.plan.outer) if found else 0):
                    chosen = {pair: own.choices[fold] for pair, own in found.items()}
                    costs = {
                        f"cost_{family}": own.get("cost")
                        for (family, classifier), own in chosen.items()
                        if classifier == LOGISTIC
                    }
                    names = {"task": task.name, "partition": number, "fold": fold + 1}
                    for family in (DDE, WAVELET):
                        names |= chosen.get((family, LEAST_SQUARES), {})
                    rows.append(names | costs)
        return pd.DataFrame(rows)

    @staticmethod
    def _of_task(results: Results, task: Task) -> dict[Pair, Predictions]:
        return {(key[1], key[2]): own for key, own in results.items() if key[0] == task.name}
