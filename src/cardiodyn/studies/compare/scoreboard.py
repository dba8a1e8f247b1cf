"""The main comparison's tables, from every pipeline's stored outputs."""

from collections.abc import Iterator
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
    LEVELS,
    LOGISTIC,
    PERSON,
    WINDOW,
    Pipeline,
    boosted_pipelines,
    pipelines,
)
from cardiodyn.studies.dde.names import PAPER, SEARCH

Row = dict[str, Any]


def summaries(scores: Floats) -> Row:
    parts = map(summary, resampled.METRICS, scores)
    return {name: value for part in parts for name, value in part.items()}


@dataclass(frozen=True)
class Scoreboard:
    """``nested`` is what the main comparison stored; ``resamples`` a bootstrap over people."""

    plan: Plan
    nested: Arrays
    resamples: Integers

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

    @cached_property
    def reference(self) -> Floats:
        """The scores per window among all classes, with which the controls are compared."""
        return self.score(self.nested["person"], self.nested["outputs_0"])

    def scores_and_differences(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        person = self.nested["person"]
        scores, differences = [], []
        # The baseline comes last, so that it is always the one that is subtracted.
        order = sorted(self.families, key=lambda family: family == BASELINE)
        for index, task in enumerate(self.tasks):
            inside = person[task.targets(self.plan.classes[person]) != LEFT_OUT]
            sizes = {"people": len(set(inside)), "windows": len(inside)}
            for level in LEVELS:
                names = {"task": task.name, "level": level}
                found = self.score(person, self.nested[f"outputs_{index}"], index, level)
                of = dict(zip(self.pipelines, found, strict=True))
                if index == 0:
                    boosted = self.score(person, self.nested["boosted"], index, level)
                    of.update(zip(boosted_pipelines(self.families), boosted, strict=True))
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
        ways = ["paper_way", "held_out", "nested", "nested_low", "nested_high"]
        rows = [
            {"task": row["task"], "family": DDE, "published": published.get(row["task"], np.nan)}
            | {way: row[f"kappa_{way}"] for way in ways}
            for row in table4[table4.selection == SEARCH].to_dict("records")
        ]
        labels, actual = self.plan.labels, self.plan.classes[self.nested["person"]]
        stored = zip(self.families, self.nested["paper_way"], self.nested["held_out"], strict=True)
        rows += [
            {"task": self.tasks[0].name, "family": family}
            | {"paper_way": float(kappa(confusion(actual, outputs.argmax(axis=1), len(labels))))}
            | {"held_out": kappa(matrices).mean()}
            | summary("nested", self.reference[self.pipelines.index((family, LEAST_SQUARES)), 0])
            for family, outputs, matrices in stored
            if family != DDE
        ]
        return pd.DataFrame(rows)

    def selections(self) -> pd.DataFrame:
        rows = []
        for task, fold in np.ndindex(self.nested["winners"].shape[:2]):
            winner, costs = self.nested["winners"][task, fold], self.nested["costs"][task, :, fold]
            tuned = zip(self.pipelines, costs, strict=True)
            rows.append(
                {"task": self.tasks[task].name, "fold": fold + 1}
                | dict(zip(("model", "delay_1", "delay_2"), winner, strict=True))
                | {f"cost_{family}": cost for (family, kind), cost in tuned if kind == LOGISTIC}
            )
        return pd.DataFrame(rows)
