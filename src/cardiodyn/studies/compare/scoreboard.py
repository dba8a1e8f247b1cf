"""The main comparison's tables, from every pipeline's stored outputs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Floats, Integers
from cardiodyn.evaluation import resampled
from cardiodyn.evaluation.bootstrap import with_estimate_first
from cardiodyn.evaluation.metrics import confusion, kappa
from cardiodyn.evaluation.plan import Plan
from cardiodyn.evaluation.resampled import summary
from cardiodyn.evaluation.tasks import LEFT_OUT, Task, tasks
from cardiodyn.studies.compare.design import (
    BASELINE,
    DDE,
    LEAST_SQUARES,
    LEVEL,
    LEVELS,
    LOGISTIC,
    PERSON,
    WINDOW,
    Pipeline,
    boosted_pipelines,
    pipelines,
)
from cardiodyn.studies.compare.ensembles import ensemble_sizes, members_table
from cardiodyn.studies.dde.names import PAPER, SEARCH

Row = dict[str, Any]

_CANDIDATE = ("model", "delay_1", "delay_2")


def summaries(scores: Floats) -> Row:
    parts = map(summary, resampled.METRICS, scores)
    return {name: value for part in parts for name, value in part.items()}


@dataclass(frozen=True)
class Scoreboard:
    """``nested`` is what the main comparison stored; ``resamples`` a bootstrap over people.

    ``repeats`` hold the task of all classes in further partitions. Its scores are averaged over
    the partitions within each resample, so a person counts once however often they were tested.
    """

    plan: Plan
    nested: Arrays
    resamples: Integers
    repeats: Sequence[Arrays] = ()

    @property
    def partitions(self) -> list[Arrays]:
        return [self.nested, *self.repeats]

    @cached_property
    def tasks(self) -> list[Task]:
        return tasks(self.plan.labels.tolist())

    @cached_property
    def draws(self) -> Integers:
        return with_estimate_first(self.resamples)

    @cached_property
    def families(self) -> list[str]:
        return self.nested["families"].tolist()

    @cached_property
    def pipelines(self) -> list[Pipeline]:
        return pipelines(self.families)

    def pipeline_rows(self, *arrays: Any) -> Iterator[tuple[Any, ...]]:
        """The columns that name each pipeline, with its entry in each array."""
        names = ({"family": family, "classifier": kind} for family, kind in self.pipelines)
        return zip(names, *arrays, strict=True)

    def score(
        self, person: Integers, outputs: Floats, task: int = 0, level: str = WINDOW
    ) -> Floats:
        """From (pipelines, windows, sides) to (pipelines, metrics, draws)."""
        targets = self.tasks[task].targets(self.plan.classes[person])
        inside = targets != LEFT_OUT
        cases = [(person[inside], targets[inside], own[inside]) for own in outputs]
        if level == PERSON:
            cases = [resampled.by_person(*case) for case in cases]
        return np.array([resampled.scores(*case, self.draws) for case in cases])

    def by_partition(self, name: str, level: str = WINDOW) -> Floats:
        """The scores of the outputs ``name``, as (partitions, pipelines, metrics, draws)."""
        person = self.nested["person"]
        return np.array([self.score(person, own[name], 0, level) for own in self.partitions])

    @cached_property
    def linear(self) -> Floats:
        """Those of the linear classifiers, per window."""
        return self.by_partition("outputs_0")

    @property
    def reference(self) -> Floats:
        """The first partition's, with which the controls are compared."""
        return self.linear[0]

    def scores_and_differences(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        person = self.nested["person"]
        scores, differences = [], []
        # The baselines come last, so that they are always the ones that are subtracted.
        order = [
            *(name for name in self.families if name not in (LEVEL, BASELINE)),
            LEVEL,
            BASELINE,
        ]
        for index, task in enumerate(self.tasks):
            inside = person[task.targets(self.plan.classes[person]) != LEFT_OUT]
            sizes = {"people": len(set(inside)), "windows": len(inside)}
            sizes["partitions"] = 1 if index else len(self.partitions)
            for level in LEVELS:
                names = {"task": task.name, "level": level}
                of = self._of_pipelines(index, level)
                scores += [
                    names | {"family": family, "classifier": classifier} | sizes | summaries(own)
                    for (family, classifier), own in of.items()
                ]
                differences += [
                    names
                    | {"classifier": classifier, "family": first, "less": second}
                    | summaries(of[first, classifier] - of[second, classifier])
                    for classifier in dict.fromkeys(classifier for _, classifier in of)
                    for first, second in combinations(order, 2)
                ]
        # There are many differences, and their intervals are far wider than a thousandth.
        return pd.DataFrame(scores), pd.DataFrame(differences).round(3)

    def _of_pipelines(self, task: int, level: str) -> dict[Pipeline, Floats]:
        if task:
            found = self.score(self.nested["person"], self.nested[f"outputs_{task}"], task, level)
            return dict(zip(self.pipelines, found, strict=True))
        linear = self.linear if level == WINDOW else self.by_partition("outputs_0", level)
        means = [*linear.mean(axis=0), *self.by_partition("boosted", level).mean(axis=0)]
        return dict(zip(self.pipelines + boosted_pipelines(self.families), means, strict=True))

    def each_partition(self) -> pd.DataFrame:
        labels, actual = self.plan.labels, self.plan.classes[self.nested["person"]]
        return pd.DataFrame(
            {"partition": number, "family": family, "classifier": classifier}
            | {"kappa": float(kappa(confusion(actual, outputs.argmax(axis=1), len(labels))))}
            for number, own in enumerate(self.partitions, start=1)
            for (family, classifier), outputs in zip(
                self.pipelines + boosted_pipelines(self.families),
                [*own["outputs_0"], *own["boosted"]],
                strict=True,
            )
        )

    def ensemble(self) -> pd.DataFrame:
        """The scores of each size of ensemble, and its gain in kappa over the single winner."""
        found = self.by_partition("ensemble")
        sizes = ensemble_sizes(self.nested["members"].shape[1])
        gains = found[:, :, 0] - found[:, :1, 0]
        return pd.DataFrame(
            {"members": size, "partitions": len(found)}
            | summaries(found[:, index].mean(axis=0))
            | summary("kappa_gain", gains[:, index].mean(axis=0))
            | {"partitions_with_gain": (gains[:, index, 0] > 0).sum()}
            for index, size in enumerate(sizes)
        )

    def ensemble_members(self) -> pd.DataFrame:
        return pd.concat(
            members_table(own["members"], partition=number)
            for number, own in enumerate(self.partitions, start=1)
        )

    def confusions(self) -> pd.DataFrame:
        labels, actual = self.plan.labels, self.plan.classes[self.nested["person"]]
        return pd.DataFrame(
            row | {"actual": labels[i], "predicted": labels[j], "windows": windows}
            for row, own in self.pipeline_rows(self.nested["outputs_0"])
            for (i, j), windows in np.ndenumerate(confusion(actual, own.argmax(1), len(labels)))
        )

    def optimism(self, table4: pd.DataFrame) -> pd.DataFrame:
        """The DDE study's rows for every task, then the other families among all classes."""
        published = table4[table4.selection == PAPER].set_index("task").kappa_published
        ways = ["paper_way", "after_selection", "nested", "nested_low", "nested_high"]
        rows = [
            {"task": row["task"], "family": DDE, "published": published.get(row["task"], np.nan)}
            | {way: row[f"kappa_{way}"] for way in ways}
            for row in table4[table4.selection == SEARCH].to_dict("records")
        ]
        held_out = dict(zip(self.pipelines, self.linear.mean(axis=0)[:, 0], strict=True))
        rows[0] |= summary("nested", held_out[DDE, LEAST_SQUARES])
        labels, actual = self.plan.labels, self.plan.classes[self.nested["person"]]
        stored = self.families, self.nested["paper_way"], self.nested["after_selection"]
        rows += [
            {"task": self.tasks[0].name, "family": family}
            | {"paper_way": float(kappa(confusion(actual, outputs.argmax(axis=1), len(labels))))}
            | {"after_selection": kappa(matrices).mean()}
            | summary("nested", held_out[family, LEAST_SQUARES])
            for family, outputs, matrices in zip(*stored, strict=True)
            if family != DDE
        ]
        table = pd.DataFrame(rows)
        table.insert(table.columns.get_loc("nested"), "held_out", table.nested)
        return table

    def selections(self) -> pd.DataFrame:
        rows = []
        for number, own in enumerate(self.partitions, start=1):
            for task, fold in np.ndindex(own["winners"].shape[:2]):
                tuned = zip(self.pipelines, own["costs"][task, :, fold], strict=True)
                rows.append(
                    {"task": self.tasks[task].name, "partition": number, "fold": fold + 1}
                    | dict(zip(_CANDIDATE, own["winners"][task, fold], strict=True))
                    | {"largest_wavelet_scale": own["scales"][task, fold]}
                    | {f"cost_{family}": cost for (family, kind), cost in tuned if kind == LOGISTIC}
                )
        return pd.DataFrame(rows)
