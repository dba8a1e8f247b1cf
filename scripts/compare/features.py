from cardiodyn.jobs.cohort_inputs import open_cohort, open_winners
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.compare import exports


def main(job: Job) -> None:
    cohort = open_cohort(job)
    write_table(job.output.differing, exports.differing_features(cohort), job.data)
    write_table(job.output.features, exports.features(cohort, open_winners(job)), job.data)


if __name__ == "__main__":
    run(main)
