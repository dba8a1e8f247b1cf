from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.ode_inputs import open_leads
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ode.sensitivity import sensitivity
from cardiodyn.studies.ode.settings import all_readings


def main(job: Job) -> None:
    params = job.params
    readings = all_readings(params.reading, params.alternatives)
    table = sensitivity(open_leads(job), readings, params.fitting, params.classifiers, params.seed)
    write_table(job.output[0], table, job.data)


if __name__ == "__main__":
    run(main)
