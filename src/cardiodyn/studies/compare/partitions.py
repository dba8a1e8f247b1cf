"""The task of all classes on further partitions of the people into folds, and its ensembles."""

from collections.abc import Sequence

from cardiodyn.array_types import Arrays, Integers
from cardiodyn.dde.models import Candidate, model_numbers
from cardiodyn.evaluation.boosting_settings import BoostingSettings
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.studies.compare.cohort import ComparedCohort
from cardiodyn.studies.compare.design import LEAST_SQUARES, boosted_pipelines
from cardiodyn.studies.compare.ensembles import distinct_members, ensemble_outputs, fold_members
from cardiodyn.studies.compare.experiments import nested_arrays
from cardiodyn.studies.compare.pipelines import Sample, Validation
from cardiodyn.studies.compare.searches import by_candidate, fold_scores
from cardiodyn.studies.compare.settings import LogisticSettings
from cardiodyn.studies.dde.settings import SearchSettings
from cardiodyn.studies.dde.stored_moments import Reader


def on_another_partition(
    cohort: ComparedCohort,
    described: Arrays,
    moments: Sequence[Reader],
    dde: SearchSettings,
    ensemble_size: int,
    logistic: LogisticSettings,
    trees: BoostingSettings,
    seed: int,
) -> Arrays:
    """Every pipeline and the ensemble, search included, in the folds of ``cohort.plan``."""
    plan, models = cohort.plan, model_numbers(dde["models"])
    candidates, scores = fold_scores(
        moments, cohort.subject_of, plan, models, dde["criterion"], first_task_only=True
    )
    members = fold_members(candidates, scores[..., 0], ensemble_size)
    winners = [Candidate(*row) for row in members[:, 0].tolist()]
    sample = _sample(cohort, described, members, dde["max_delay"])
    trial = Validation(sample, plan, tasks(plan.labels.tolist())[0], logistic, trees, seed)
    return nested_arrays([trial], members[None, :, 0]) | {
        "boosted": trial.nested(winners, boosted_pipelines(described))[0],
        "members": members,
        "ensemble": ensemble_outputs(trial, members, LEAST_SQUARES),
    }


def first_ensemble(cohort: ComparedCohort, members: Integers, max_delay: int) -> Arrays:
    """The ensemble of the first partition, whose search the DDE study has made."""
    task = tasks(cohort.plan.labels.tolist())[0]
    trial = Validation(_sample(cohort, {}, members, max_delay), cohort.plan, task)
    return {"members": members, "ensemble": ensemble_outputs(trial, members, LEAST_SQUARES)}


def _sample(cohort: ComparedCohort, described: Arrays, members: Integers, max_delay: int) -> Sample:
    chosen, windows = distinct_members(members), cohort.windows
    features = by_candidate(cohort.fit(chosen, max_delay)["features"], chosen)
    return Sample(cohort.plan.person(windows["subject"]), windows["trains"], described, features)
