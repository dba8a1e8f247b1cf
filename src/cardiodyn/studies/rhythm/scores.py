"""The tables of the experiments on the Challenge's recordings."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Floats, Integers, Mask
from cardiodyn.evaluation import resampled
from cardiodyn.evaluation.metrics import confusion, f1_scores, kappa
from cardiodyn.evaluation.plan import Plan
from cardiodyn.evaluation.resampled import summary
from cardiodyn.studies.compare.ensembles import ensemble_sizes
from cardiodyn.studies.rhythm.classes import AF, AF_OR_NORMAL, CLASSES, FOUR_CLASSES, NOISY, NORMAL
from cardiodyn.studies.rhythm.design import ADDED, ALONE, CLASSIFIERS, CONVENTIONAL, PRIMARY
from cardiodyn.studies.rhythm.names import NO_FEATURES
from cardiodyn.studies.rhythm.one_recorder import CURVES

# A score's values, the estimate first and then the resamples, by the score's name.
Resampled = dict[str, Floats]

CROSS_VALIDATED = "cross-validated, all recordings"
SET_ASIDE = "trained on four fifths, tested on the fifth set aside"
SHUFFLED = "cross-validated, labels shuffled"
MADE_UP = "cross-validated, on made-up features that show the class"
_COMPARED = ("mean_f1", "af_kappa", "af_area")


@dataclass(frozen=True)
class Scoreboard:
    """``outputs`` holds what ``cross_validate`` gave, by (task, classifier).

    ``checks`` is what ``check_primary`` gave. The first of the ``draws`` counts everyone once.
    """

    plan: Plan
    outputs: Mapping[tuple[str, str], Arrays]
    checks: Arrays
    draws: Integers

    def scores(self) -> pd.DataFrame:
        sizes = {"recordings": len(self._person), "af_recordings": self._af_or_normal.sum()}
        return pd.DataFrame(
            {"features": features, "classifier": classifier} | sizes | _summaries(found)
            for (features, classifier), found in self._of_pipelines.items()
        )

    def differences(self) -> pd.DataFrame:
        """Each set of features less each earlier one, and what each adds to the conventional."""
        pairs = [(later, earlier) for earlier, later in combinations(ALONE, 2)]
        pairs += [(features, CONVENTIONAL) for features in ADDED]
        rows = []
        for classifier in CLASSIFIERS:
            for first, second in pairs:
                ours = self._of_pipelines[first, classifier]
                theirs = self._of_pipelines[second, classifier]
                gains = {name: ours[name] - theirs[name] for name in _COMPARED}
                names = {"features": first, "less": second, "classifier": classifier}
                rows.append(names | _summaries(gains))
        return pd.DataFrame(rows).round(4)

    def primary(self) -> pd.DataFrame:
        aside, person = self.checks["set_aside"], self._person
        protocols = {
            CROSS_VALIDATED: (person, self._primary),
            SET_ASIDE: (person[aside], self.checks["on_set_aside"]),
            SHUFFLED: (self.checks["shuffled_person"], self.checks["shuffled"]),
            MADE_UP: (person, self.checks["planted"]),
        }
        return pd.DataFrame(
            {"protocol": name, "recordings": len(who)} | _summaries(self._f1(who, outputs))
            for name, (who, outputs) in protocols.items()
        )

    def ensemble(self, stored: Arrays) -> pd.DataFrame:
        """The scores of each size of ensemble, and its gain over the single winner."""
        sizes = ensemble_sizes(stored[f"members_{FOUR_CLASSES}"].shape[1])
        found = list(map(self._both_tasks, stored[FOUR_CLASSES], stored[AF_OR_NORMAL]))
        rows = []
        for size, own in zip(sizes, found, strict=True):
            row: dict[str, float] = {"members": size, "recordings": len(self._person)}
            for name in _COMPARED:
                gain = own[name] - found[0][name]
                row |= summary(name, own[name]) | summary(f"{name}_gain", gain)
            rows.append(row)
        return pd.DataFrame(rows)

    def predictions(self) -> pd.DataFrame:
        labels = self.plan.labels
        table = pd.DataFrame(
            {
                "record": self.checks["names"],
                "label": labels[self.plan.classes[self._person]],
                "predicted": labels[self._primary.argmax(axis=1)],
                "set_aside": self.checks["set_aside"],
            }
        )
        chances = pd.DataFrame(self._primary.round(3), columns=[f"p_{name}" for name in CLASSES])
        return table.join(chances)

    def confusion(self) -> pd.DataFrame:
        actual = self.plan.classes[self._person]
        matrix = confusion(actual, self._primary.argmax(axis=1), len(CLASSES))
        return pd.DataFrame(
            {"actual": CLASSES[i], "predicted": CLASSES[j], "recordings": count}
            for (i, j), count in np.ndenumerate(matrix)
        )

    def learning_curve(self) -> pd.DataFrame:
        trained_share = 1 - 1 / len(self.plan.outer)
        rows = []
        for index, features in enumerate(CURVES):
            sizes = [*self.checks["n_trained"], len(self._person)]
            whole = self.outputs[FOUR_CLASSES, PRIMARY[1]][features]
            for size, outputs in zip(sizes, [*self.checks["curves"][:, index], whole], strict=True):
                names = {"features": features, "trained_on": round(size * trained_share)}
                rows.append(names | summary("mean_f1", self._f1(self._person, outputs)["mean_f1"]))
        return pd.DataFrame(rows)

    def af_outputs(self) -> Arrays:
        """For ROC curves: whether each recording is AF, and what boosting made of it."""
        inside = self._af_or_normal
        found = self.outputs[AF_OR_NORMAL, PRIMARY[1]]
        is_af = self.plan.classes[self._person[inside]] == CLASSES.index(AF)
        return {"is_af": is_af} | {features: found[features][inside, 1] for features in ALONE}

    @property
    def _person(self) -> Integers:
        return self.checks["person"]

    @property
    def _primary(self) -> Floats:
        return self.outputs[FOUR_CLASSES, PRIMARY[1]][PRIMARY[0]]

    @property
    def _af_or_normal(self) -> Mask:
        return np.isin(self.plan.labels[self.plan.classes[self._person]], [NORMAL, AF])

    @cached_property
    def _of_pipelines(self) -> dict[tuple[str, str], Resampled]:
        always_normal = np.eye(len(CLASSES))[np.zeros(len(self._person), dtype=np.int64)]
        found = {(NO_FEATURES, ""): self._both_tasks(always_normal, always_normal[:, :2])}
        for classifier in CLASSIFIERS:
            for features in (*ALONE, *ADDED):
                found[features, classifier] = self._both_tasks(
                    self.outputs[FOUR_CLASSES, classifier][features],
                    self.outputs[AF_OR_NORMAL, classifier][features],
                )
        return found

    def _both_tasks(self, of_classes: Floats, of_af: Floats) -> Resampled:
        person, outputs = self._person[self._af_or_normal], of_af[self._af_or_normal]
        targets = self.plan.classes[person]
        return self._f1(self._person, of_classes) | {
            "af_kappa": kappa(resampled.confusions(person, targets, outputs, self.draws)),
            "af_area": resampled.roc_areas(person, targets == 1, outputs[:, 1], self.draws),
        }

    def _f1(self, person: Integers, outputs: Floats) -> Resampled:
        """The Challenge's score, which leaves the noisy class out of its mean, and each F1."""
        matrices = resampled.confusions(person, self.plan.classes[person], outputs, self.draws)
        by_class = dict(zip(CLASSES, f1_scores(matrices).T, strict=True))
        mean = np.mean([f1 for name, f1 in by_class.items() if name != NOISY], axis=0)
        return {"mean_f1": mean} | {f"f1_{name}": f1 for name, f1 in by_class.items()}


def _summaries(found: Resampled) -> dict[str, float]:
    """An interval for each score that is compared, and the estimate alone for the others."""
    row: dict[str, float] = {}
    for name, values in found.items():
        row |= summary(name, values) if name in _COMPARED else {name: values[0]}
    return row
