"""Open the leads that a job of the ODE study was given."""

from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job
from cardiodyn.studies.ode.features import Lead, annotated_lead


def open_leads(job: Job) -> list[Lead]:
    records = Records(job.input.receipts)
    return [
        annotated_lead(row, recording, records.beats(row.key), job.params.labels)
        for row, recording in records.stretches(job.params.rows)
    ]
