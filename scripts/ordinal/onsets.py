from cardiodyn.data_labels import SIMULATED
from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ordinal.fibrillation import fluctuation_table
from cardiodyn.studies.ordinal.onsets import measure_onset, onset_table, traces


def main(job: Job) -> None:
    records = Records(job.input)
    params = job.params
    atrial = [
        measure_onset(row, recording, records.beats(row.key), params.ecg, "AF")
        for row, recording in records.stretches(params.rows)
    ]
    write_table(job.output.table, onset_table(atrial), job.data)
    write_arrays(job.output.trace, **vars(atrial[0]))

    # The simulator has no ventricular fibrillation, so in the demo its AF stands in.
    rhythm = "AF" if job.data == SIMULATED else "VF"
    settings = params.ecg | {"around_s": params.vf_around_s}
    ventricular = [
        measure_onset(row, recording, records.beats(row.key), settings, rhythm)
        for row, recording in records.stretches(params.vf_rows)
    ]
    write_table(job.output.vf_table, onset_table(ventricular), job.data)
    write_table(job.output.fluctuation, fluctuation_table(ventricular, params.seed), job.data)
    write_arrays(job.output.vf_traces, **traces(ventricular))


if __name__ == "__main__":
    run(main)
