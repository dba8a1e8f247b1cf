from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, log, run
from cardiodyn.records.cohort import Row
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ordinal.features import assemble, describe_cohorts, series_table


def main(job: Job) -> None:
    rows = [(cohort, Row(**cells)) for cohort, cells in job.params.rows]
    who, described = describe_cohorts(
        rows, Records(job.input).beats, job.params.rr, job.params.seed
    )
    features, people = assemble(who, described, job.params.rr)
    for subject in people["subject"][~people["used"]].unique():
        log.warning("%s has too few usable beats for some features, and is left out.", subject)
    dropped = described[0].values.shape[1] - len(features["names"])
    if dropped:
        log.warning("Features left out because most records are too short for them: %d.", dropped)
    write_arrays(job.output.features, **features)
    write_table(job.output.people, people, job.data)
    write_table(job.output.series, series_table(people), job.data)


if __name__ == "__main__":
    run(main)
