from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.ode_inputs import open_leads
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ode.examples import coefficient_scan, example_arrays


def main(job: Job) -> None:
    leads, which = open_leads(job), job.params.examples
    beats = read_arrays(job.input.measured, ["key", "usable"])
    usable = beats["usable"][beats["key"] == which["record"]]
    given = leads, usable, job.params.reading, job.params.fitting, which
    write_arrays(job.output.examples, **example_arrays(*given))
    write_table(job.output.coefficients, coefficient_scan(*given), job.data)


if __name__ == "__main__":
    run(main)
