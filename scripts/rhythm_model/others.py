from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.rhythm_model.measuring import joined, measure_record


def main(job: Job) -> None:
    records = Records(job.input.receipts)
    parts = [
        measure_record(row, recording, records.beats_if_annotated(row.key))
        for row, recording in records.stretches(job.params.rows)
    ]
    write_arrays(job.output[0], **joined(parts))


if __name__ == "__main__":
    run(main)
