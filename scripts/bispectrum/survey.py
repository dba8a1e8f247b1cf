from dataclasses import replace

from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, log, run
from cardiodyn.records.cohort import Row
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.bispectrum.design import LEADS, NORMAL
from cardiodyn.studies.bispectrum.episodes import Estimate, read_row
from cardiodyn.studies.bispectrum.survey import Excerpt, examples, survey


def main(job: Job) -> None:
    p = job.params
    rows = [Row(**row) for row in p.af] + [replace(Row(**row), label=NORMAL) for row in p.normal]
    n_leads = 1 + max(max(LEADS[name]) for name in p.leads)
    excerpts = []
    records = Records(job.input)
    for row in rows:
        recording = records.signals(row.key, row.stop_s)
        signals = read_row(recording, row, p.recording_s, p.fs_hz, n_leads)
        excerpts.append(Excerpt(row, signals, recording.units[0] or "a.u."))

    window = None if p.window == "rectangular" else p.window
    estimates = [Estimate(p.fs_hz, segment_s, p.overlap, window) for segment_s in p.segment_s]
    table, features = survey(excerpts, p.episodes_s, estimates)
    if flagged := table["flagged"].sum():
        log.warning("%d flat or missing episodes are left out: see recordings.tsv", flagged)
    write_table(job.output.recordings, table, job.data)
    write_arrays(job.output.features, **features)
    for name, arrays in examples(excerpts, table, min(p.episodes_s), estimates[0]).items():
        write_arrays(job.output[name], **arrays)


if __name__ == "__main__":
    run(main)
