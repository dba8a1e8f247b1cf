from cardiodyn.data_labels import SIMULATED
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.tissue.ring import ring_experiment


def main(job: Job) -> None:
    saved = read_arrays(job.input[0])
    tables, traces = ring_experiment(
        saved, job.params.block, job.params.ecg, job.params.window_ms, job.params.seed
    )
    for name, table in tables.items():
        write_table(job.output[name], table, SIMULATED)
    write_arrays(job.output.traces, **traces)


if __name__ == "__main__":
    run(main)
