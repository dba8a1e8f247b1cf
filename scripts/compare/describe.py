from cardiodyn.jobs.inputs import open_beats, open_tiling
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.compare.features import record_families
from cardiodyn.studies.dde.features import join


def main(job: Job) -> None:
    parts = []
    for key, record in job.params.records.items():
        tiling = open_tiling(record["signals"], record["ends"], record["spans"], job.params.windows)
        receipts = job.params.beats[key]
        parts.append(record_families(key, tiling, open_beats(receipts[0]) if receipts else None))
    write_arrays(job.output[0], **join(parts))


if __name__ == "__main__":
    run(main)
