from cardiodyn.jobs.cohort_inputs import open_cohort, open_winners
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.compare import exports


def main(job: Job) -> None:
    cohort, wide = open_cohort(job), (job.params.named, job.params.use_size)
    write_table(job.output.differing, exports.differing_features(cohort, *wide), job.data)
    write_table(job.output.features, exports.features(cohort, open_winners(job), *wide), job.data)


if __name__ == "__main__":
    run(main)
