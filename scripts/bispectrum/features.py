from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, log, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.bispectrum.episodes import make_estimates
from cardiodyn.studies.bispectrum.features import (
    examples,
    measure_recordings,
    planted_peaks,
    read_excerpts,
)


def main(job: Job) -> None:
    params = job.params
    records = Records(job.input)
    af = records.stretches(params.af)
    normal = records.stretches(params.normal)
    excerpts = read_excerpts(af, normal, params.leads, params.recording_s, params.fs_hz)
    estimates = make_estimates(params.fs_hz, params.segment_s, params.overlap, params.window)
    table, features = measure_recordings(excerpts, params.episodes_s, estimates)
    flagged = table["flagged"].sum()
    if flagged:
        log.warning("%d flat or missing episodes are left out: see recordings.tsv", flagged)
    write_table(job.output.recordings, table, job.data)
    write_table(job.output.planted_peaks, planted_peaks(excerpts, table, estimates[0]), job.data)
    write_arrays(job.output.features, **features)
    for name, arrays in examples(excerpts, table, min(params.episodes_s), estimates[0]).items():
        write_arrays(job.output[name], **arrays)


if __name__ == "__main__":
    run(main)
