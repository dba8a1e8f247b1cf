"""Open the leads that a job of this study was given."""

from collections.abc import Iterator

from cardiodyn.jobs.inputs import open_beats, open_signals
from cardiodyn.jobs.job import Job
from cardiodyn.records.cohort import Row
from cardiodyn.studies.ode.features import Lead, annotated_lead


def open_leads(job: Job) -> Iterator[Lead]:
    for cells, signals, beats in zip(
        job.params.rows, job.input.signals, job.input.beats, strict=True
    ):
        row = Row(**cells)
        recording = open_signals(signals, row.stop_s)
        yield annotated_lead(row, recording, open_beats(beats), job.params.labels)
