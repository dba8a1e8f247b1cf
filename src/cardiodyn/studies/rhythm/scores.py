"""The tables of the experiments on the Challenge's recordings."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Floats, Integers
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.performance import Performance, with_intervals
from cardiodyn.comparison.predictions import Predictions, Results
from cardiodyn.models.labels import LABELS, NOISY
from cardiodyn.pipelines.ensembles import ensembles_by_size
from cardiodyn.pipelines.names import BOOSTING, is_tried
from cardiodyn.studies.rhythm.design import (
    AF_OR_NORMAL,
    ALONE,
    CLASSIFIERS,
    CONVENTIONAL,
    CROSS_VALIDATED,
    FOUR_CLASSES,
    NO_FEATURES,
    PRIMARY,
    SHOWN_ADDED,
    SHOWN_ALONE,
    best_classifier,
)
from cardiodyn.studies.rhythm.one_recorder import CURVES, is_set_aside

# A score's value in each draw, by the score's name.
Resampled = dict[str, Floats]

_COMPARED = ("mean_f1", "af_kappa", "af_area")


@dataclass(frozen=True)
class ChallengeTables:
    """``results`` are by (task, features, classifier), and ``draws`` resample the recordings."""

    cohort: Cohort
    results: Results
    draws: Integers

    def scores(self) -> pd.DataFrame:
        af_or_normal = self.results[AF_OR_NORMAL.name, *PRIMARY]
        sizes = {"recordings": len(self._primary), "af_recordings": len(af_or_normal)}
        return pd.DataFrame(
            {"features": features, "classifier": classifier} | sizes | _summaries(found)
            for (features, classifier), found in self._of_pipelines.items()
        )

    def differences(self) -> pd.DataFrame:
        """Each set of features less each earlier one, and what each adds to the conventional."""
        pairs = [(later, earlier) for earlier, later in combinations(SHOWN_ALONE, 2)]
        pairs += [(features, CONVENTIONAL) for features in SHOWN_ADDED]
        rows = []
        for classifier in CLASSIFIERS:
            for first, second in pairs:
                if not is_tried(f"{first}+{second}", classifier):
                    continue
                ours = self._of_pipelines[first, classifier]
                theirs = self._of_pipelines[second, classifier]
                gains = {name: ours[name] - theirs[name] for name in _COMPARED}
                names = {"features": first, "less": second, "classifier": classifier}
                rows.append(names | _summaries(gains))
        return pd.DataFrame(rows).round(4)

    def primary(self, checks: Results) -> pd.DataFrame:
        return pd.DataFrame(
            {"protocol": protocol, "recordings": len(own)} | _summaries(self._f1(own))
            for (protocol,), own in ({(CROSS_VALIDATED,): self._primary} | checks).items()
        )

    def ensemble(self, members: Results) -> pd.DataFrame:
        """The scores of each size of ensemble, and its gain over the single winner."""
        of_af = ensembles_by_size(members, AF_OR_NORMAL)
        found = {
            size: self._both_tasks(own, of_af[size])
            for size, own in ensembles_by_size(members, FOUR_CLASSES).items()
        }
        rows = []
        for size, own in found.items():
            row: dict[str, float] = {"members": size, "recordings": len(self._primary)}
            for name in _COMPARED:
                gain = own[name] - found[1][name]
                row |= with_intervals(**{name: own[name], f"{name}_gain": gain})
            rows.append(row)
        return pd.DataFrame(rows)

    def predictions(self) -> pd.DataFrame:
        own, labels = self._primary, np.array(LABELS)
        names = self.cohort.columns["key"][own.rows]
        table = pd.DataFrame(
            {
                "record": names,
                "label": labels[own.actual],
                "predicted": labels[own.called],
                "set_aside": [is_set_aside(name) for name in names],
            }
        )
        return table.join(pd.DataFrame(own.scores.round(3), columns=labels).add_prefix("p_"))

    def confusion(self) -> pd.DataFrame:
        return pd.DataFrame(
            {"actual": LABELS[i], "predicted": LABELS[j], "recordings": count}
            for (i, j), count in np.ndenumerate(Performance(self._primary).confusion)
        )

    def learning_curve(self, curves: Results) -> pd.DataFrame:
        trained_share = 1 - 1 / len(self.cohort.plan.outer)
        rows = []
        for features in CURVES:
            points = [(size, own) for (name, _, size), own in curves.items() if name == features]
            points.append((len(self._primary), self.results[FOUR_CLASSES.name, features, BOOSTING]))
            rows += [
                {"features": features, "trained_on": round(size * trained_share)}
                | with_intervals(mean_f1=self._f1(own)["mean_f1"])
                for size, own in points
            ]
        return pd.DataFrame(rows)

    def af_outputs(self) -> Arrays:
        """For ROC curves: whether each recording is AF, and each set of features' score."""
        found = {n: self.results[AF_OR_NORMAL.name, n, best_classifier(n)] for n in ALONE}
        is_af = found[CONVENTIONAL].actual == 1
        return {"is_af": is_af} | {name: own.scores[:, 1] for name, own in found.items()}

    @property
    def _primary(self) -> Predictions:
        return self.results[FOUR_CLASSES.name, *PRIMARY]

    @cached_property
    def _of_pipelines(self) -> dict[tuple[str, str], Resampled]:
        def both(features: str, classifier: str) -> list[Predictions]:
            tasks = FOUR_CLASSES, AF_OR_NORMAL
            return [self.results[task.name, features, classifier] for task in tasks]

        # Of equal scores the first is called, and that is `normal`.
        always_normal = [own.with_scores(np.zeros_like(own.scores)) for own in both(*PRIMARY)]
        found = {(NO_FEATURES, ""): self._both_tasks(*always_normal)}
        for classifier in CLASSIFIERS:
            for features in (*SHOWN_ALONE, *SHOWN_ADDED):
                if is_tried(features, classifier):
                    found[features, classifier] = self._both_tasks(*both(features, classifier))
        return found

    def _both_tasks(self, of_classes: Predictions, of_af: Predictions) -> Resampled:
        af = Performance(of_af.against_the_rest(1), self.draws)
        return self._f1(of_classes) | {"af_kappa": af.kappa, "af_area": af.area}

    def _f1(self, predictions: Predictions) -> Resampled:
        """The Challenge's score, which leaves the noisy class out of its mean, and each F1."""
        by_class = dict(zip(LABELS, Performance(predictions, self.draws).f1, strict=True))
        mean = np.mean([f1 for name, f1 in by_class.items() if name != NOISY], axis=0)
        return {"mean_f1": mean} | {f"f1_{name}": f1 for name, f1 in by_class.items()}


def _summaries(found: Resampled) -> dict[str, float]:
    """An interval for each score that is compared, and the estimate alone for the others."""
    row: dict[str, float] = {}
    for name, values in found.items():
        row |= with_intervals(**{name: values}) if name in _COMPARED else {name: values[0]}
    return row
