from cardiodyn.evaluation.claims import claims_table
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.dde.claims import claims


def main(job: Job) -> None:
    found = claims(**{name: read_table(path) for name, path in job.input.items()})
    write_table(job.output[0], claims_table(found, job.data), job.data)


if __name__ == "__main__":
    run(main)
