"""Who trains a rule and who tests it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.stats import binomtest

from cardiodyn.array_types import Arrays, Floats, Mask
from cardiodyn.studies.ordinal.design import VARIANTS
from cardiodyn.studies.ordinal.learners import Learner, Rule


@dataclass(frozen=True)
class Sample:
    """One cohort in one variant, both named in ``where``. ``values`` is (people, features)."""

    where: dict[str, str]
    subjects: NDArray[np.str_]
    values: Floats
    is_chf: Mask

    def fit(self, learner: Learner, without: str | None = None) -> Rule:
        kept = self.subjects != without
        return learner.fit(self.values[kept], self.is_chf[kept])


@dataclass(frozen=True)
class Trial:
    """The rule that judged each tested person, and whether it was right."""

    rules: list[Rule]
    is_chf: Mask
    correct: Mask

    @property
    def usual_columns(self) -> tuple[int, ...]:
        return Counter(rule.columns for rule in self.rules).most_common(1)[0][0]

    def scores(self) -> dict[str, Any]:
        """Accuracies. The balanced one's 95% interval combines each class's Wilson interval."""
        groups = self.correct[self.is_chf], self.correct[~self.is_chf]
        rates = np.array([group.mean() for group in groups])
        bounds = [binomtest(int(g.sum()), len(g)).proportion_ci(method="wilson") for g in groups]
        chf_reach, healthy_reach = np.array(bounds) - rates[:, None]
        below, above = np.hypot(chf_reach, healthy_reach) / 2
        return {
            "n_chf": len(groups[0]),
            "n_healthy": len(groups[1]),
            "accuracy": self.correct.mean(),
            "chf": rates[0],
            "healthy": rates[1],
            "balanced": rates.mean(),
            "low": rates.mean() - below,
            "high": rates.mean() + above,
        }


def samples(features: Arrays) -> Iterator[list[Sample]]:
    """For each variant, its cohorts; the first is the lecture's."""
    for (grid, filtering), values in zip(VARIANTS, features["values"], strict=True):
        members = {str(name): features["cohorts"] == name for name in features["cohorts"]}
        yield [
            Sample(
                {"cohort": name, "grid": grid, "filter": filtering},
                features["subjects"][inside],
                values[inside],
                features["is_chf"][inside],
            )
            for name, inside in members.items()
        ]


def leave_one_out(learner: Learner, sample: Sample) -> Trial:
    rules = [sample.fit(learner, without=subject) for subject in sample.subjects]
    return _judge(rules, sample.values, sample.is_chf)


def frozen(learner: Learner, first: Sample, other: Sample) -> Trial:
    """Judge the people of ``other`` who are not in ``first`` by the rule fitted to ``first``.

    If a class has no such people, each of its members is judged by the rule fitted without them.
    """
    new = ~np.isin(other.subjects, first.subjects)
    class_has_new_people = np.isin(other.is_chf, other.is_chf[new])
    tested = new | ~class_has_new_people
    whole = first.fit(learner)
    rules = [
        whole if is_new else first.fit(learner, without=subject)
        for subject, is_new in zip(other.subjects[tested], new[tested], strict=True)
    ]
    return _judge(rules, other.values[tested], other.is_chf[tested])


def _judge(rules: list[Rule], values: Floats, is_chf: Mask) -> Trial:
    predicted = np.array([rule.predict(row) for rule, row in zip(rules, values, strict=True)])
    return Trial(rules, is_chf, predicted == is_chf)
