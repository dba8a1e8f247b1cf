from functools import cache

import pandas as pd

from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, log, run
from cardiodyn.records.cohort import Row
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ordinal.design import CHF, HEALTHY
from cardiodyn.studies.ordinal.features import Person, assemble, describe, series_table

Stretch = tuple[str, float, float | None]


def main(job: Job) -> None:
    records = Records(job.input)
    stretches: dict[tuple[str, str, str], list[Stretch]] = {}
    for cohort, cells in job.params.rows:
        row = Row(**cells)
        person = cohort, row.subject, CHF if row.label == CHF else HEALTHY
        stretches.setdefault(person, []).append((row.key, row.start_s, row.stop_s))

    # The cohorts share people.
    @cache
    def read(*own: Stretch) -> Person:
        beats = [records.beats(key).between(start_s, stop_s) for key, start_s, stop_s in own]
        return describe(beats, job.params.rr)

    who = pd.DataFrame(list(stretches), columns=["cohort", "subject", "label"])
    described = [read(*own) for own in stretches.values()]
    features, people = assemble(who, described, job.params.rr)
    for subject in people["subject"][~people["used"]].unique():
        log.warning("%s has too few usable beats for some features, and is left out.", subject)
    if dropped := described[0].values.shape[1] - len(features["names"]):
        log.warning("Features left out because most records are too short for them: %d.", dropped)
    write_arrays(job.output.features, **features)
    write_table(job.output.people, people, job.data)
    write_table(job.output.series, series_table(people), job.data)


if __name__ == "__main__":
    run(main)
