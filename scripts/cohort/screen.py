from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, log, run
from cardiodyn.jobs.people import people_arrays
from cardiodyn.jobs.screening import screen
from cardiodyn.records.cohort import Row
from cardiodyn.records.cohort_columns import questions_of
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.dde import paper


def main(job: Job) -> None:
    given = job.params
    rows, questions = [Row(**cells) for cells in given.rows], questions_of(given.columns)
    found = screen(Records(job.input), rows, questions, given.windows, given.max_share)
    for note in found.notes if given.files else ():
        log.warning("Note: %s", note)
    write_table(job.output.left_out, found.left_out, job.data)
    write_arrays(
        job.output.people,
        **people_arrays(found.rows, given.columns, paper.LABELS),
        file=[given.files.get(row.key, row.key) for row in found.rows],
        leads=found.leads,
        notes=found.notes,
    )


if __name__ == "__main__":
    run(main)
