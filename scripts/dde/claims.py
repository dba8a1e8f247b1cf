import pandas as pd

from cardiodyn.evaluation.claims import claims_table, findings_table
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.dde.claims import Run, control_runs, harmonic_claims, table4_claims
from cardiodyn.studies.dde.findings import sentences
from cardiodyn.studies.dde.names import PAPER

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
        *table4_claims(real, runs, read_table(given.windows)),
        *harmonic_claims(read_table(given.harmonics), read_table(given.noise)),
    ]
    findings = findings_table(found[0], sentences(real.table4), job.data)
    write_table(job.output.claims, claims_table(found, job.data), job.data)
    write_table(job.output.findings, findings, job.data)
    write_table(job.output.controls, shown, job.data)


if __name__ == "__main__":
    run(main)
