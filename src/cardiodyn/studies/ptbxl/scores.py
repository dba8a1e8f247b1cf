"""The study's tables, from the predictions for fold 10."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import softmax

from cardiodyn.array_types import Floats, Integers
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.performance import Performance, with_intervals
from cardiodyn.comparison.planted import NOISE, PLANTED
from cardiodyn.comparison.predictions import Results
from cardiodyn.features.names import DDE, MEDIAN_BEAT
from cardiodyn.pipelines.names import BOOSTING, LOGISTIC
from cardiodyn.records.covariates import COVARIATES
from cardiodyn.studies.ptbxl import design
from cardiodyn.studies.ptbxl.design import LINEAR, MEAN, MINIROCKET


def with_combined(results: Results, cohort: Cohort) -> Results:
    """With the combined pipelines. Unlike probabilities, log odds need not be on one level."""
    combined = {}
    for task in cohort.tasks:
        for pair, members in design.MEMBERS.items():
            found = [results[task.name, *member] for member in members]
            logs = np.log(np.maximum([own.scores for own in found], 1e-30))
            combined[task.name, *pair] = found[0].with_scores(softmax(logs.mean(axis=0), axis=1))
    return results | combined


def with_minirocket(results: Results, cohort: Cohort, stored: pd.DataFrame) -> Results:
    """``stored`` has a row for each record's number, and a column of scores for each class."""
    added = {}
    for task in cohort.tasks:
        ours = results[task.name, *LINEAR]
        scores = stored.loc[cohort.columns["key"][ours.rows].astype(int), task.sides[0]].to_numpy()
        added[task.name, *MINIROCKET] = ours.with_scores(np.column_stack([scores, 1 - scores]))
    return results | added


@dataclass(frozen=True)
class Tables:
    """``pipelines`` are by (task, features, classifier), and ``draws`` resample the people."""

    cohort: Cohort
    pipelines: Results
    draws: Integers

    def scores(self) -> pd.DataFrame:
        tested = next(iter(self.pipelines.values()))
        sizes = {"people": tested.n_people, "records": len(tested)}
        return pd.DataFrame(
            row
            for (features, classifier), areas in self._of_pipelines.items()
            for row in self._rows({"features": features, "classifier": classifier} | sizes, areas)
        )

    def differences(self) -> pd.DataFrame:
        """The bank less each rival, and what is added to the median beat; with the controls."""
        areas, beat = self._of_pipelines, (MEDIAN_BEAT, BOOSTING)
        pairs = [(LINEAR, pair) for pair in areas if pair[0] in design.ALONE and pair != LINEAR]
        pairs += [(pair, MINIROCKET) for pair in design.FINAL]
        pairs += [((features, BOOSTING), beat) for features in design.ADDED]
        pairs.append((design.WITH_BEAT, beat))
        rivals = MINIROCKET, (DDE, BOOSTING), (COVARIATES, BOOSTING), beat
        pairs += [((name, LOGISTIC), rival) for rival in rivals for name in (PLANTED, NOISE)]
        names = "features", "classifier", "less", "less_classifier"
        return pd.DataFrame(
            row
            for first, second in pairs
            if second in areas
            for row in self._rows(
                dict(zip(names, first + second, strict=True)), areas[first] - areas[second], "gain"
            )
        ).round(4)

    def parts(self, results: Results) -> pd.DataFrame:
        return pd.DataFrame(
            row
            for (kind, name, n_ddes), areas in self._areas(results).items()
            for row in self._rows({"kind": kind, "part": name, "ddes": n_ddes}, areas)
        )

    def contrasts(self, results: Results) -> pd.DataFrame:
        """The means over the banks of two kinds, and the least gain of any pair of banks."""
        found = self._areas(results)
        areas = {
            kind: np.array([own for key, own in found.items() if key[0] == kind])
            for kind in design.KINDS
        }
        areas |= {name: self._of_pipelines[name, LOGISTIC][None] for name in (PLANTED, NOISE)}
        rivals = dict.fromkeys(second for _, second in design.CONTRASTS)
        rows = []
        for first, second in [
            *design.CONTRASTS,
            *((c, r) for r in rivals for c in (PLANTED, NOISE)),
        ]:
            gains = areas[first] - areas[second]
            names = {"bank": first, "less": second, "banks": len(gains)}
            for place, row in enumerate(self._rows(names, gains.mean(axis=0), "gain")):
                row["least_gain"] = gains[:, place, 0].min()
                row["area"] = areas[first][:, place, 0].mean()
                rows.append(row | {"less_area": areas[second][:, place, 0].mean()})
        return pd.DataFrame(rows)

    @cached_property
    def _of_pipelines(self) -> dict[tuple[Any, ...], Floats]:
        return self._areas(self.pipelines)

    def _areas(self, results: Results) -> dict[tuple[Any, ...], Floats]:
        """For each thing that was tried, (1 + classes, draws): the mean, and then each class's."""
        found = {}
        for key in dict.fromkeys(key[1:] for key in results):
            own = [Performance(results[t.name, *key], self.draws).area for t in self.cohort.tasks]
            found[key] = np.array([np.mean(own, axis=0), *own])
        return found

    def _rows(
        self, names: dict[str, Any], values: Floats, column: str = "area"
    ) -> Iterator[dict[str, Any]]:
        labels = [MEAN, *(task.sides[0] for task in self.cohort.tasks)]
        for label, own in zip(labels, values, strict=True):
            yield names | {"label": label} | with_intervals(**{column: own})
