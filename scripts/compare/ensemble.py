from cardiodyn.jobs.compare_inputs import open_cohort
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.studies.compare.ensembles import fold_members
from cardiodyn.studies.compare.partitions import first_ensemble


def main(job: Job) -> None:
    scores = read_arrays(job.input.scores, ["candidates", "by_fold"])
    members = fold_members(scores["candidates"], scores["by_fold"], job.params.ensemble_size)
    found = first_ensemble(open_cohort(job), members, job.params.dde["max_delay"])
    write_arrays(job.output[0], **found)


if __name__ == "__main__":
    run(main)
