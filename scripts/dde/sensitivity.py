from functools import partial

from cardiodyn.jobs.cohort_inputs import open_cohort
from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.tilings import open_tilings
from cardiodyn.seeds import generator
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.dde.selection import is_the_papers_design
from cardiodyn.studies.dde.sensitivity import under_a_reading
from cardiodyn.studies.dde.table4 import with_equations


def main(job: Job) -> None:
    given, cohort, fs_hz = job.params, open_cohort(job), job.params.windows["fs_hz"]
    table = under_a_reading(
        cohort,
        partial(open_tilings, job),
        set(given.searched),
        given.dde,
        given.changes,
        is_the_papers_design(cohort.labels, fs_hz),
        cohort.plan.draws(given.draws, generator(given.seed, "bootstrap")),
    )
    write_table(job.output[0], with_equations(table, fs_hz), job.data)


if __name__ == "__main__":
    run(main)
