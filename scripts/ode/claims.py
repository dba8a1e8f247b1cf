from cardiodyn.evaluation.claims import claims_table
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.ode.claims import claims


def main(job: Job) -> None:
    counts, stability, fits = map(read_table, job.input.tables)
    found = claims(counts, stability, fits, read_arrays(job.input.examples))
    write_table(job.output[0], claims_table(found, job.data), job.data)


if __name__ == "__main__":
    run(main)
