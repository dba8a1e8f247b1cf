from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.ode_inputs import open_leads
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ode.examples import coefficient_scan, example_arrays


def main(job: Job) -> None:
    params = job.params
    leads = open_leads(job)
    beats = read_arrays(job.input.measured, ["key", "usable"])
    usable = beats["usable"][beats["key"] == params.examples["record"]]
    arrays = example_arrays(leads, usable, params.reading, params.fitting, params.examples)
    scan = coefficient_scan(leads, usable, params.reading, params.fitting, params.examples)
    write_arrays(job.output.examples, **arrays)
    write_table(job.output.coefficients, scan, job.data)


if __name__ == "__main__":
    run(main)
