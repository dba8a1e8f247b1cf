from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.compare.features import record_families
from cardiodyn.studies.dde.features import join


def main(job: Job) -> None:
    records = Records(job.input.receipts)
    parts = [
        record_families(key, tiling, records.beats_if_annotated(key))
        for key, tiling in records.tilings(job.params.spans, job.params.windows)
    ]
    write_arrays(job.output[0], **join(parts))


if __name__ == "__main__":
    run(main)
