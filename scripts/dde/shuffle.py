from functools import partial

from cardiodyn.array_types import Arrays
from cardiodyn.dde.models import Candidate
from cardiodyn.evaluation.bootstrap import resample_people
from cardiodyn.evaluation.plan import Plan
from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, run
from cardiodyn.seeds import generator
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.dde.controls import not_needed, with_shuffled_labels
from cardiodyn.studies.dde.features import join, record_features
from cardiodyn.studies.dde.names import PAPER


def main(job: Job) -> None:
    given, plan = job.params, Plan(**read_arrays(job.input.plan))

    def fit(chosen: list[Candidate]) -> Arrays:
        tilings = Records(job.input.receipts).tilings(given.spans, given.windows)
        return join(record_features(*record, chosen, given.dde["max_delay"]) for record in tilings)

    tables = not_needed()
    if PAPER in set(read_table(job.input.choices).selection):
        moments = [partial(read_arrays, path) for path in job.input.moments]
        subject_of = {key: row["subject"] for key, row in given.records.items()}
        draws = resample_people(plan.classes, given.draws, generator(given.seed, "bootstrap"))
        tables = with_shuffled_labels(
            moments, subject_of, fit, plan, given.dde, given.shuffles, draws, given.seed
        )
    for name, table in tables.items():
        write_table(job.output[name], table, job.data)


if __name__ == "__main__":
    run(main)
