from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.bispectrum.design import TASKS
from cardiodyn.studies.bispectrum.experiment import Experiment
from cardiodyn.studies.bispectrum.readings import Readings


def main(job: Job) -> None:
    p, task = job.params, job.wildcards.task
    readings = Readings({**p.readings, "amplitude": TASKS[task]})
    experiment = Experiment(readings, p.repeats, p.inner_folds, p.ann, p.svm, p.seed)
    write_table(job.output[0], experiment.run(read_arrays(job.input[0]), task), job.data)


if __name__ == "__main__":
    run(main)
