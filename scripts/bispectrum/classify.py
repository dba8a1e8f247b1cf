from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.bispectrum.experiment import Experiment
from cardiodyn.studies.bispectrum.readings import task_readings


def main(job: Job) -> None:
    params = job.params
    task = job.wildcards.task
    readings = task_readings(params.readings, task)
    experiment = Experiment(
        readings, params.repeats, params.inner_folds, params.ann, params.svm, params.seed
    )
    write_table(job.output[0], experiment.run(read_arrays(job.input[0]), task), job.data)


if __name__ == "__main__":
    run(main)
