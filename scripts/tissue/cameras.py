from cardiodyn.data_labels import SIMULATED
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.tissue.cameras import camera_experiment


def main(job: Job) -> None:
    sheet = read_arrays(job.input.sheet)
    block = read_arrays(job.input.block)
    tables = camera_experiment(
        sheet, block, job.params.cameras, job.params.cores, job.params.window_ms, job.params.seed
    )
    for name, table in tables.items():
        write_table(job.output[name], table, SIMULATED)


if __name__ == "__main__":
    run(main)
