from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import read_table
from cardiodyn.studies.dde.features import join, record_features
from cardiodyn.studies.dde.selection import chosen_candidates


def main(job: Job) -> None:
    chosen = sorted(set(chosen_candidates(read_table(job.input.choices))))
    tilings = Records(job.input.receipts).tilings(job.params.spans, job.params.windows)
    parts = [record_features(key, tiling, chosen, job.params.max_delay) for key, tiling in tilings]
    write_arrays(job.output[0], **join(parts))


if __name__ == "__main__":
    run(main)
