from cardiodyn.features.cohort import record_families
from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.tilings import open_tilings
from cardiodyn.records.windows import join_windows
from cardiodyn.storage.arrays import write_arrays


def main(job: Job) -> None:
    records = Records(job.input.get("receipts", []))
    parts = (
        record_families(key, tiling, records.beats_if_annotated(key), job.params.get("families"))
        for key, tiling in open_tilings(job)
    )
    write_arrays(job.output[0], **join_windows(parts))


if __name__ == "__main__":
    run(main)
