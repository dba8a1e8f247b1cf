from cardiodyn.evaluation.plan import make_plan
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.studies.dde.people import usable_people


def main(job: Job) -> None:
    sizes = [tuple(read_arrays(path, ["size"])["size"]) for path in job.input]
    label_of = usable_people(list(job.params.records.values()), sizes)
    plan = make_plan(label_of, job.params.validation, job.params.seed)
    write_arrays(job.output[0], **plan.arrays())


if __name__ == "__main__":
    run(main)
