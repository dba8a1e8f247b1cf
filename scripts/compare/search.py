from cardiodyn.dde.models import MODELS, model_numbers
from cardiodyn.jobs.cohort_inputs import open_cohort, open_moments
from cardiodyn.jobs.job import Job, run
from cardiodyn.pipelines.dde_search import search_cohort
from cardiodyn.storage.arrays import write_arrays


def main(job: Job) -> None:
    cohort, moments = open_cohort(job), open_moments(job)
    models = model_numbers(job.params.models)
    share = {"shard": int(job.wildcards.shard), "n_shards": job.params.shards}
    if job.wildcards.partition == "1":
        rounds = [*cohort.plan.rounds, *(cohort.by_site.inner if cohort.by_site else [])]
        # Every model, if models.tsv is to ask whether the paper's suffice.
        models = list(MODELS) if job.params.controls else models
        found = search_cohort(moments, cohort, rounds, models, **share)
    else:
        folds = [*cohort.plan.inner]
        found = search_cohort(moments, cohort, folds, models, first_task_only=True, **share)
    write_arrays(job.output[0], **vars(found))


if __name__ == "__main__":
    run(main)
