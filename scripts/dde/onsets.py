from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.dde.onsets import time_courses


def main(job: Job) -> None:
    records = Records(job.input)
    stretches = records.stretches(job.params.rows)
    annotated = [(row, recording, records.beats(row.key)) for row, recording in stretches]
    write_arrays(job.output[0], **time_courses(annotated))


if __name__ == "__main__":
    run(main)
