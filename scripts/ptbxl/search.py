from cardiodyn.dde.models import model_numbers
from cardiodyn.jobs.cohort_inputs import open_cohort, open_moments
from cardiodyn.jobs.job import Job, run
from cardiodyn.pipelines.dde_search import search_cohort
from cardiodyn.storage.arrays import write_arrays


def main(job: Job) -> None:
    cohort, models = open_cohort(job), model_numbers(job.params.models)
    share = {"shard": int(job.wildcards.shard), "n_shards": job.params.shards}
    found = search_cohort(open_moments(job), cohort, [*cohort.plan.inner], models, **share)
    write_arrays(job.output[0], **vars(found))


if __name__ == "__main__":
    run(main)
