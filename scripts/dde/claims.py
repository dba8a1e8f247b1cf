import pandas as pd

from cardiodyn.jobs.claims import write_claims
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.dde.claims import (
    Run,
    control_runs,
    harmonic_claims,
    sentences,
    table4_claims,
)
from cardiodyn.studies.dde.names import PAPER
from cardiodyn.studies.dde.sensitivity import sensitivity_table

SHOWN = "^(control|run|task|selection|model|(kappa|accuracy|area)_(paper_way|held_out))$"


def main(job: Job) -> None:
    given = job.input
    real = Run(read_table(given.table4), read_table(given.choices), read_table(given.gain))
    controls = {
        name: pd.concat(map(read_table, given[f"control_{name}"]))
        for name in ("table4", "choices", "gain")
    }
    runs, shown = {}, controls["table4"].head(1)
    if PAPER in set(real.table4.selection):
        runs, shown = control_runs(controls), controls["table4"].filter(regex=SHOWN)
    found = [
        *table4_claims(real, runs, read_table(given.windows), job.params.models),
        *harmonic_claims(read_table(given.harmonics), read_table(given.noise)),
    ]
    write_claims(job, found, sentences(real.table4))
    readings = [real.table4, *map(read_table, given.readings)]
    sensitivity = sensitivity_table(readings, job.params.alternatives)
    write_table(job.output.sensitivity, sensitivity, job.data)
    write_table(job.output.controls, shown, job.data)


if __name__ == "__main__":
    run(main)
