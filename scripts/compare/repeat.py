from dataclasses import replace

from cardiodyn.evaluation.plan import repartitioned
from cardiodyn.jobs.compare_inputs import open_cohort, open_described, open_moments
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.compare.partitions import on_another_partition


def main(job: Job) -> None:
    cohort, given = open_cohort(job), job.params
    plan = repartitioned(cohort.plan, given.train_share, given.seed, int(job.wildcards.partition))
    found = on_another_partition(
        replace(cohort, plan=plan),
        open_described(job, cohort),
        open_moments(job),
        given.dde,
        given.ensemble_size,
        given.logistic,
        given.boosting,
        given.seed,
    )
    write_arrays(job.output[0], **found)


if __name__ == "__main__":
    run(main)
