import pandas as pd

from cardiodyn.jobs.inputs import open_beats, open_signals
from cardiodyn.jobs.job import Job, run
from cardiodyn.records.cohort import Row
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ordinal.onsets import measure_onset, onset_rows


def main(job: Job) -> None:
    rows = [Row(**row) for row in job.params.rows]
    onsets = [
        measure_onset(row, open_signals(signals, row.stop_s), open_beats(beats), job.params.ecg)
        for row, signals, beats in zip(rows, job.input.signals, job.input.beats, strict=True)
    ]
    table = pd.DataFrame([row for onset in onsets for row in onset_rows(onset)])
    write_table(job.output.table, table, job.data)
    write_arrays(job.output.trace, **vars(onsets[0]))


if __name__ == "__main__":
    run(main)
