import pandas as pd

from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.bispectrum.atrial import atrial_scores
from cardiodyn.studies.bispectrum.controls import control_scores
from cardiodyn.studies.bispectrum.design import DETECTION, TERMINATION
from cardiodyn.studies.bispectrum.experiment import task_experiment


def main(job: Job) -> None:
    params = job.params
    stored = read_arrays(job.input[0])
    experiments = {
        task: task_experiment(params.experiment, task, params.seed)
        for task in (TERMINATION, DETECTION)
    }
    controls = [
        control_scores(experiment, stored, task, params.shuffles)
        for task, experiment in experiments.items()
    ]
    write_table(job.output.controls, pd.concat(controls), job.data)
    write_table(job.output.atrial, atrial_scores(experiments[TERMINATION], stored), job.data)


if __name__ == "__main__":
    run(main)
