from cardiodyn.jobs.challenge import challenge_tilings
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.dde.features import join
from cardiodyn.studies.rhythm.description import describe_record


def main(job: Job) -> None:
    tilings = challenge_tilings(job, int(job.wildcards.shard), job.params.shards)
    write_arrays(job.output[0], **join(describe_record(key, tiling) for key, tiling in tilings))


if __name__ == "__main__":
    run(main)
