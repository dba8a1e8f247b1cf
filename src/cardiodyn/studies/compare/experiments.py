"""The comparison, and the controls that repeat it. Each gives the predictions that its job stores.

A cohort's columns hold the families' features. ``fit`` gives some DDEs' features in its windows.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.performance import Performance
from cardiodyn.comparison.planted import NOISE, PLANTED, planted_features, typical_noise
from cardiodyn.comparison.predictions import Results, averaged
from cardiodyn.comparison.validation import each_fold, fit_on_everyone, predict, validate
from cardiodyn.dde.models import Candidate, model_numbers
from cardiodyn.evaluation.plan import given_folds
from cardiodyn.evaluation.tasks import Task
from cardiodyn.features.names import DDE
from cardiodyn.pipelines.classifiers import Classifier, LeastSquares, Logistic
from cardiodyn.pipelines.dde_search import SearchResult, search_cohort
from cardiodyn.pipelines.families import Families, make_pipeline, paper_pipeline
from cardiodyn.pipelines.names import LEAST_SQUARES, LOGISTIC, is_tried
from cardiodyn.pipelines.scaling import LastStretched
from cardiodyn.pipelines.settings import SearchSettings
from cardiodyn.pipelines.stored_moments import Reader
from cardiodyn.pipelines.winners import Winners, all_candidates
from cardiodyn.records.covariates import COVARIATES
from cardiodyn.seeds import generator
from cardiodyn.studies.compare.design import ALL, families_in, features_of, plus
from cardiodyn.studies.compare.settings import ShuffleSettings

Fit = Callable[[Iterable[Candidate]], Arrays]


def compare_families(
    cohort: Cohort,
    tasks: Sequence[Task],
    winners: Mapping[str, Winners],
    classifiers: Mapping[str, Classifier],
) -> Results:
    """By (task, family, classifier). ``winners`` are by task, and empty without the DDE."""
    return {
        (task.name, family, name): validate(
            _pipeline(features_of(family, cohort), classifier, cohort, winners.get(task.name)),
            cohort,
            task,
        )
        for task in tasks
        for family in families_in(cohort)
        for name, classifier in classifiers.items()
        if is_tried(family, name)
    }


def with_covariates(
    cohort: Cohort, winners: Mapping[str, Winners], logistic: Classifier
) -> Results:
    """Each family and each of the made-up ones together with the covariates, in the main tasks."""
    families = [name for name in families_in(cohort) if name != COVARIATES]
    return {
        (task.name, plus(family), LOGISTIC): validate(
            _pipeline(plus(features_of(family, cohort)), logistic, cohort, winners.get(task.name)),
            cohort,
            task,
        )
        for task in cohort.main_tasks
        for family in [*families, PLANTED, NOISE]
    }


def with_sites_held_out(
    cohort: Cohort, winners: Mapping[str, Winners], logistic: Classifier
) -> Results:
    """All families, the covariates and the made-up ones, by (task, family, site)."""
    results: Results = {}
    if cohort.by_site is None:
        return results
    names, cohort = cohort.by_site.names, cohort.with_plan(cohort.by_site)
    for task in cohort.main_tasks:
        for family in (ALL, COVARIATES, PLANTED, NOISE):
            features = features_of(family, cohort)
            pipeline = _pipeline(features, logistic, cohort, winners.get(task.name))
            for site, (_, own) in zip(names, each_fold(pipeline, cohort, task), strict=True):
                results[task.name, family, site] = own
    return results


def search_anew(
    moments: Sequence[Reader], cohort: Cohort, dde: SearchSettings
) -> dict[str, Winners]:
    """Each fold's winner in the first task, under that task's name. Without moments, nothing."""
    if not moments:
        return {}
    cohort, models = cohort.with_first_question(), model_numbers(dde["models"])
    found = search_cohort(moments, cohort, [*cohort.plan.inner], models, first_task_only=True)
    return {cohort.tasks[0].name: found.winners(cohort.tasks[0], dde["criterion"])}


def with_shuffled_labels(
    cohort: Cohort,
    moments: Sequence[Reader],
    fit: Fit,
    dde: SearchSettings,
    classifiers: Mapping[str, Classifier],
    shuffles: ShuffleSettings,
    seed: int,
) -> Results:
    """The first task, search included, by (shuffle, family, classifier)."""
    cohort = cohort.with_plan(cohort.plan.fewer(0, shuffles["inner_splits"]))
    runs = [
        cohort.shuffled(generator(seed, "compare", "shuffle", number))
        for number in range(shuffles["count"])
    ]
    winners = [search_anew(moments, run, dde) for run in runs]
    chosen = all_candidates(one for own in winners for one in own.values())
    fitted = fit(chosen) if chosen else {}
    results: Results = {}
    for number, (run, own) in enumerate(zip(runs, winners, strict=True)):
        found = compare_families(run.with_columns(**fitted), run.tasks[:1], own, classifiers)
        results |= {(number, *key[1:]): predictions for key, predictions in found.items()}
    return results


def with_made_up_families(cohort: Cohort, seed: int) -> Cohort:
    """With features that do and do not show the class, and are fixed for a person in a class."""
    rng = generator(seed, "compare", "planted")
    _, classes, case = cohort.cases()
    planted = np.hstack(
        [planted_features(task.targets(classes), rng) for task in cohort.main_tasks]
    )
    noise = typical_noise(classes, planted.shape[1], rng)
    return cohort.with_columns(**{PLANTED: planted[case], NOISE: noise[case]})


def with_made_up_features(cohort: Cohort, logistic: Classifier) -> Results:
    """Each of those families alone, in the main tasks."""
    return {
        (task.name, name, LOGISTIC): validate(make_pipeline(name, logistic), cohort, task)
        for task in cohort.main_tasks
        for name in (PLANTED, NOISE)
    }


def with_both_model_sets(cohort: Cohort, search: SearchResult, fit: Fit, criterion: str) -> Results:
    """The paper's pipeline among its 55 models and among all 69, by (task, "paper" or "all")."""
    winners = {
        (task, models): search.winners(task, criterion, among=model_numbers(models))
        for task in cohort.tasks
        for models in ("paper", "all")
    }
    cohort = cohort.with_columns(**fit(all_candidates(winners.values())))
    return {
        (task.name, models): validate(paper_pipeline(own), cohort, task)
        for (task, models), own in winners.items()
    }


def the_papers_way(cohort: Cohort, winners: Mapping[str, Winners]) -> pd.DataFrame:
    """Kappa with least squares, if all is chosen on everyone, as the DDE paper does.

    That is the DDE's in every task, and each other family's in the first. ``after_selection`` is
    the mean over the test people of the plan's splits of everyone. ``paper_way`` is that of the
    splits' mean weights, on all windows.
    """
    plan, rows = cohort.plan, []
    on_splits = cohort.with_plan(given_folds(plan.strata, plan.splits))
    tried = [(task, DDE) for task in cohort.tasks if winners]
    others = [name for name in families_in(cohort) if name != DDE and is_tried(name, LEAST_SQUARES)]
    tried += [(cohort.tasks[0], family) for family in others]
    for task, family in tried:
        features = features_of(family, cohort)
        pipeline = _pipeline(features, LeastSquares(), cohort, winners.get(task.name))
        pipeline = fit_on_everyone(pipeline, cohort, task).with_chosen_families()
        kappas, on_all = [], []
        for fitted, tested in each_fold(pipeline, on_splits, task):
            kappas.append(Performance(tested).kappa[0])
            on_all.append(predict(fitted, cohort, task))
        rows.append((task.name, family, Performance(averaged(on_all)).kappa[0], np.mean(kappas)))
    return pd.DataFrame(rows, columns=["task", "family", "paper_way", "after_selection"])


def _pipeline(
    features: str, classifier: Classifier, cohort: Cohort, winners: Winners | None
) -> Families:
    """Logistic regression spares the covariates most of its penalty. They must come last."""
    if features.endswith(COVARIATES) and isinstance(classifier, Logistic):
        classifier = replace(classifier, scaler=LastStretched(cohort.columns[COVARIATES].shape[1]))
    return make_pipeline(features, classifier, winners or DDE)
