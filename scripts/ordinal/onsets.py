import pandas as pd

from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ordinal.onsets import measure_onset, onset_rows


def main(job: Job) -> None:
    records = Records(job.input)
    onsets = [
        measure_onset(row, recording, records.beats(row.key), job.params.ecg)
        for row, recording in records.stretches(job.params.rows)
    ]
    table = pd.DataFrame([row for onset in onsets for row in onset_rows(onset)])
    write_table(job.output.table, table, job.data)
    write_arrays(job.output.trace, **vars(onsets[0]))


if __name__ == "__main__":
    run(main)
