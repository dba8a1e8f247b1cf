import pandas as pd

from cardiodyn.data_labels import SIMULATED
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.tissue.chaos import describe_run, velocity_table


def main(job: Job) -> None:
    rows = []
    traces = {}
    for name, path in job.input.items():
        row, own = describe_run(
            name, read_arrays(path), job.params.runs[name], job.params.threshold
        )
        rows.append(row)
        traces.update(own)
    write_table(job.output.chaos, pd.DataFrame(rows), SIMULATED)
    write_table(job.output.velocity, velocity_table(job.params.runs), SIMULATED)
    write_arrays(job.output.traces, **traces)


if __name__ == "__main__":
    run(main)
