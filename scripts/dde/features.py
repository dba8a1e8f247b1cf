from cardiodyn.jobs.inputs import open_tiling
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import read_table
from cardiodyn.studies.dde.features import join, record_features
from cardiodyn.studies.dde.selection import chosen_candidates


def main(job: Job) -> None:
    chosen = sorted(set(chosen_candidates(read_table(job.input.choices))))
    parts = []
    for key, record in job.params.records.items():
        tiling = open_tiling(record["signals"], record["ends"], record["spans"], job.params.windows)
        parts.append(record_features(key, tiling, chosen, job.params.max_delay))
    write_arrays(job.output[0], **join(parts))


if __name__ == "__main__":
    run(main)
