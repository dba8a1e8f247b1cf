from cardiodyn.jobs.challenge import transfer_tilings
from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, run
from cardiodyn.records.cohort import Row
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.dde.features import join
from cardiodyn.studies.rhythm.description import describe_annotated_record


def main(job: Job) -> None:
    records = Records(job.input.receipts)
    parts = [
        describe_annotated_record(Row(**job.params.people[key]), tiling, records.beats(key))
        for key, tiling in transfer_tilings(job, records)
    ]
    write_arrays(job.output[0], **join(parts))


if __name__ == "__main__":
    run(main)
