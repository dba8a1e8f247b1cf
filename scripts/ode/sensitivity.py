from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.ode_inputs import open_leads
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ode.sensitivity import sensitivity


def main(job: Job) -> None:
    given = job.params
    readings = [given.reading, *(given.reading | change for change in given.alternatives)]
    table = sensitivity(open_leads(job), readings, given.fitting, given.classifiers, given.seed)
    write_table(job.output[0], table, job.data)


if __name__ == "__main__":
    run(main)
