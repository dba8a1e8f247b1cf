from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.bispectrum.experiment import task_experiment


def main(job: Job) -> None:
    task = job.wildcards.task
    experiment = task_experiment(job.params.experiment, task, job.params.seed)
    write_table(job.output[0], experiment.run(read_arrays(job.input[0]), task), job.data)


if __name__ == "__main__":
    run(main)
