from cardiodyn.features.names import DDE
from cardiodyn.jobs.cohort_inputs import open_cohort, open_winners
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.compare.experiments import the_papers_way
from cardiodyn.studies.dde import paper
from cardiodyn.studies.dde.selection import is_the_papers_design


def main(job: Job) -> None:
    cohort = open_cohort(job)
    table, published = the_papers_way(cohort, open_winners(job)), {}
    if is_the_papers_design(cohort.labels, job.params.fs_hz):
        published = {task: result.kappa for task, result in paper.TABLE_IV.items()}
    table.insert(2, "published", table.task.map(published).where(table.family == DDE))
    write_table(job.output[0], table, job.data)


if __name__ == "__main__":
    run(main)
