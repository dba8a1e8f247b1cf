"""What the bank loses on a device that it was never trained on."""

from typing import Any

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.performance import Performance, with_intervals
from cardiodyn.comparison.validation import validate
from cardiodyn.evaluation.plan import given_folds
from cardiodyn.evaluation.splits import MIN_PEOPLE, TEST, TRAIN, UNUSED
from cardiodyn.features.names import BANK
from cardiodyn.pipelines.classifiers import Classifier
from cardiodyn.pipelines.families import make_pipeline
from cardiodyn.records.covariates import COVARIATES
from cardiodyn.seeds import generator

# A device is held out if it recorded this share of the people.
_LARGE_SHARE = 0.05


def devices_table(cohort: Cohort, logistic: Classifier, draws: Integers, seed: int) -> pd.DataFrame:
    """Mean ROC areas on a random half of each device's people, from all ten folds.

    ``held_out`` is the bank's, trained on those who have no record from the device. ``seen`` also
    trains on the other half. ``baseline`` is that of age and sex, trained as the first.
    """
    n_people, site = len(cohort.subjects), cohort.columns["site"]
    is_drawn = generator(seed, "ptbxl", "devices").random(n_people) < 0.5
    rows: list[dict[str, Any]] = []
    for device, n_records in pd.Series(site).value_counts().items():
        has_it = np.isin(np.arange(n_people), cohort.person[site == device])
        row = {"device": device, "people": has_it.sum(), "records": n_records}
        tested = has_it & is_drawn
        if has_it.mean() < _LARGE_SHARE:
            row["left_out"] = f"it recorded under {_LARGE_SHARE:.0%} of the people"
        elif why := _too_few(cohort, tested, "to test") or _too_few(cohort, ~has_it, "to train on"):
            row["left_out"] = why
        else:
            held_out, seen, baseline = (
                _mean_area(cohort, features, logistic, trained, tested, device, draws)
                for features, trained in ((BANK, ~has_it), (BANK, ~tested), (COVARIATES, ~has_it))
            )
            row["left_out"] = ""
            row |= with_intervals(held_out=held_out, seen=seen, baseline=baseline)
            row |= with_intervals(change=held_out - seen, baseline_change=baseline - seen)
        rows.append(row)
    return pd.DataFrame(rows)


def _too_few(cohort: Cohort, people: Mask, purpose: str) -> str:
    """Why these people do not suffice, or nothing if they do."""
    for task in cohort.tasks:
        sides = task.targets(cohort.classes)
        for side, label in enumerate(task.sides):
            count = people[np.unique(cohort.person[sides == side])].sum()
            if count < MIN_PEOPLE:
                return f"{label} has {count} of the {MIN_PEOPLE} people needed {purpose}"
    return ""


def _mean_area(
    cohort: Cohort,
    features: str,
    logistic: Classifier,
    trained: Mask,
    tested: Mask,
    device: object,
    draws: Integers,
) -> Floats:
    roles = np.select([tested, trained], [TEST, TRAIN], UNUSED).astype(np.int8)
    cohort = cohort.with_plan(given_folds(cohort.plan.strata, roles[None]))
    areas = []
    for task in cohort.tasks:
        found = validate(make_pipeline(features, logistic), cohort, task)
        on_device = found.where(cohort.columns["site"][found.rows] == device)
        areas.append(Performance(on_device, draws).area)
    return np.mean(areas, axis=0)
