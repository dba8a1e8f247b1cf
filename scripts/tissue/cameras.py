from cardiodyn.data_labels import SIMULATED
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.tissue.cameras import camera_experiment


def main(job: Job) -> None:
    sheet = read_arrays(job.input.sheet)
    block = read_arrays(job.input.block)
    entropies, noise, series = camera_experiment(
        sheet, block, job.params.cameras, job.params.cores, job.params.window_ms, job.params.seed
    )
    write_table(job.output.entropies, entropies, SIMULATED)
    write_table(job.output.noise, noise, SIMULATED)
    write_table(job.output.series, series, SIMULATED)


if __name__ == "__main__":
    run(main)
