from cardiodyn.jobs.challenge import challenge_tilings
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.compare.features import record_families
from cardiodyn.studies.dde.features import join


def main(job: Job) -> None:
    tilings = challenge_tilings(job, int(job.wildcards.shard), job.params.shards)
    write_arrays(job.output[0], **join(record_families(key, tiling) for key, tiling in tilings))


if __name__ == "__main__":
    run(main)
