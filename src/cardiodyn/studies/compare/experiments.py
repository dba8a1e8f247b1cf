"""The main comparison, and the controls that repeat it. Each gives the arrays that its job stores.

``described`` always holds the families' features of the cohort's used windows.
"""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Integers
from cardiodyn.dde.models import N_PAPER_MODELS, Candidate, model_numbers
from cardiodyn.evaluation.boosting_settings import BoostingSettings
from cardiodyn.evaluation.plan import shuffled
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.seeds import generator
from cardiodyn.studies.compare.cohort import Change, ComparedCohort, select
from cardiodyn.studies.compare.design import (
    LOGISTIC,
    PAPER_PIPELINE,
    WAVELET_SCALES,
    boosted_pipelines,
    compared,
)
from cardiodyn.studies.compare.features import record_families
from cardiodyn.studies.compare.pipelines import Sample, Validation
from cardiodyn.studies.compare.planted import NOISE, PLANTED, planted_features
from cardiodyn.studies.compare.searches import by_candidate, search, stored_winners
from cardiodyn.studies.compare.settings import LogisticSettings, ShuffleSettings
from cardiodyn.studies.dde.features import join
from cardiodyn.studies.dde.selection import chosen_candidates
from cardiodyn.studies.dde.settings import SearchSettings
from cardiodyn.studies.dde.stored_moments import NamedArrays, Reader, batch_moments


def main_comparison(
    cohort: ComparedCohort, described: Arrays, choices: pd.DataFrame, logistic: LogisticSettings
) -> Arrays:
    """Every pipeline in every task, nested; and the paper's two ways of scoring all classes."""
    plan, sample = cohort.plan, _main_sample(cohort, described, choices)
    winners, on_everyone = stored_winners(choices, plan)
    trials = [Validation(sample, plan, task, logistic) for task in tasks(plan.labels.tolist())]

    found = {name: values for name, values in described.items() if values.ndim == 1}
    found |= nested_arrays(trials, winners.candidates)
    repeated = [trials[0].repeated(family, on_everyone) for family in compared(described)]
    return found | {
        "families": np.array(compared(described)),
        "person": sample.person,
        "length_s": cohort.windows["length_s"],
        "paper_way": np.array([outputs for outputs, _ in repeated]),
        "after_selection": np.array([matrices for _, matrices in repeated]),
    }


def nested_arrays(trials: Sequence[Validation], winners: Integers) -> Arrays:
    """Each trial's held-out outputs, and its folds' choices. ``winners`` is (trials, folds, 3)."""
    found, costs, scales = {}, [], []
    for index, trial in enumerate(trials):
        own = [Candidate(*row) for row in winners[index].tolist()]
        found[f"outputs_{index}"], chosen_costs = trial.nested(own)
        costs.append(chosen_costs)
        scales.append([WAVELET_SCALES[trial.wavelet(inner)] for inner in trial.plan.inner])
    return found | {"winners": winners, "costs": np.array(costs), "scales": np.array(scales)}


def with_made_up_features(cohort: ComparedCohort, logistic: LogisticSettings, seed: int) -> Arrays:
    """Logistic regression on features that do and do not show the class, fixed for each person."""
    plan, rng = cohort.plan, generator(seed, "compare", "planted")
    person = plan.person(cohort.windows["subject"])
    planted = planted_features(plan.classes, rng)
    families = {PLANTED: planted[person], NOISE: rng.normal(size=planted.shape)[person]}
    sample = Sample(person, cohort.windows["trains"], families, {})
    trial = Validation(sample, plan, tasks(plan.labels.tolist())[0], logistic)
    # These have no DDE, so any candidate will do.
    unused = [Candidate(1, 1, 1)] * len(plan.outer)
    outputs, _ = trial.nested(unused, [(name, LOGISTIC) for name in families])
    return dict(zip(families, outputs, strict=True))


def boosted_comparison(
    cohort: ComparedCohort,
    described: Arrays,
    choices: pd.DataFrame,
    trees: BoostingSettings,
    seed: int,
) -> Arrays:
    """Every family with gradient boosting, nested, in the task of all classes."""
    plan, sample = cohort.plan, _main_sample(cohort, described, choices)
    winners, _ = stored_winners(choices, plan)
    trial = Validation(sample, plan, tasks(plan.labels.tolist())[0], trees=trees, seed=seed)
    return {"boosted": trial.nested(winners.of(0), boosted_pipelines(described))[0]}


def _main_sample(cohort: ComparedCohort, described: Arrays, choices: pd.DataFrame) -> Sample:
    windows = cohort.windows
    dde = by_candidate(windows["features"], sorted(set(chosen_candidates(choices))))
    return Sample(cohort.plan.person(windows["subject"]), windows["trains"], described, dde)


def with_shuffled_labels(
    cohort: ComparedCohort,
    described: Arrays,
    moments: Sequence[Reader],
    dde: SearchSettings,
    logistic: LogisticSettings,
    shuffles: ShuffleSettings,
    seed: int,
) -> Arrays:
    """The task of all classes, search included, after people have exchanged their labels."""
    plans = [
        shuffled(cohort.plan, shuffles["inner_splits"], generator(seed, "compare", "shuffle", i))
        for i in range(shuffles["count"])
    ]
    models = model_numbers(dde["models"])
    winners = [
        search(moments, cohort.subject_of, plan, models, dde["criterion"], first_task_only=True).of(
            0
        )
        for plan in plans
    ]
    chosen = sorted({candidate for folds in winners for candidate in folds})
    features = by_candidate(cohort.fit(chosen, dde["max_delay"])["features"], chosen)
    task = tasks(cohort.plan.labels.tolist())[0]
    people, outputs = [], []
    for plan, folds in zip(plans, winners, strict=True):
        people.append(plan.person(cohort.windows["subject"]))
        sample = Sample(people[-1], cohort.windows["trains"], described, features)
        outputs.append(Validation(sample, plan, task, logistic).nested(folds)[0])
    n_inner = np.array(plans[0].inner.shape[1])
    return {"person": np.array(people), "outputs": np.array(outputs), "n_inner": n_inner}


def with_changed_signals(
    cohort: ComparedCohort,
    change: Change,
    dde: SearchSettings,
    logistic: LogisticSettings,
    store: Callable[[NamedArrays], Reader],
) -> Arrays:
    """The task of all classes again, from the signals on. ``store`` keeps moments out of memory."""
    plan, max_delay = cohort.plan, dde["max_delay"]
    moments = store(batch_moments(cohort.tilings(change), max_delay))
    models = model_numbers(dde["models"])
    winners = search(
        [moments], cohort.subject_of, plan, models, dde["criterion"], first_task_only=True
    ).of(0)
    chosen = sorted(set(winners))
    fitted = cohort.fit(chosen, max_delay, change)
    described = join(record_families(key, tiling) for key, tiling in cohort.tilings(change))
    windows = select(cohort.windows | described | fitted, fitted["flag"] == "")
    features = by_candidate(windows["features"], chosen)
    sample = Sample(plan.person(windows["subject"]), windows["trains"], windows, features)
    trial = Validation(sample, plan, tasks(plan.labels.tolist())[0], logistic)
    return {"person": sample.person, "outputs": trial.nested(winners)[0]}


def with_both_model_sets(
    cohort: ComparedCohort, choices: pd.DataFrame, moments: Sequence[Reader], dde: SearchSettings
) -> Arrays:
    """The paper's pipeline in every task, searched among its 55 models and among all 69."""
    plan, windows = cohort.plan, cohort.windows
    stored, _ = stored_winners(choices, plan)
    if dde["models"] == "paper":
        extra = [model for model in model_numbers("all") if model > N_PAPER_MODELS]
        among_extra = search(moments, cohort.subject_of, plan, extra, dde["criterion"])
        both = stored, stored.or_better(among_extra)
    else:
        few = model_numbers("paper")
        both = search(moments, cohort.subject_of, plan, few, dde["criterion"]), stored
    candidates = np.array([winners.candidates for winners in both])
    chosen = sorted({Candidate(*row) for row in candidates.reshape(-1, 3).tolist()})
    features = by_candidate(cohort.fit(chosen, dde["max_delay"])["features"], chosen)
    sample = Sample(plan.person(windows["subject"]), windows["trains"], {}, features)
    found = {"winners": candidates}
    for index, task in enumerate(tasks(plan.labels.tolist())):
        trial = Validation(sample, plan, task)
        outputs = [trial.nested(winners.of(index), [PAPER_PIPELINE])[0] for winners in both]
        found[f"outputs_{index}"] = np.concatenate(outputs)
    return found
