from cardiodyn.features.cohort import record_families
from cardiodyn.features.registry import family_names
from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.tilings import open_tilings
from cardiodyn.records.windows import join_windows
from cardiodyn.storage.arrays import write_arrays


def main(job: Job) -> None:
    records = Records(job.input.get("receipts", []))
    families, use_size = job.params.families or family_names(), job.params.use_size
    parts = (
        record_families(key, tiling, records.beats_if_annotated(key), families, use_size)
        for key, tiling in open_tilings(job)
    )
    write_arrays(job.output[0], **join_windows(parts))


if __name__ == "__main__":
    run(main)
