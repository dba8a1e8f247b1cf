from cardiodyn.jobs.cohort_inputs import open_cohort, open_windows
from cardiodyn.jobs.job import Job, log, run
from cardiodyn.seeds import generator
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.dde.controls import not_needed, with_planted_differences
from cardiodyn.studies.dde.names import PAPER
from cardiodyn.studies.dde.protocols import evaluate
from cardiodyn.studies.dde.table4 import (
    confusions,
    decisions,
    nonlinear_gain,
    table4,
    winners_features,
    with_equations,
)
from cardiodyn.studies.dde.windows import count_windows


def main(job: Job) -> None:
    given, cohort, chosen = job.params, open_cohort(job), read_table(job.input.choices)
    draws = cohort.plan.draws(given.draws, generator(given.seed, "bootstrap"))
    outcomes = evaluate(chosen, cohort)
    planted = not_needed()
    if PAPER in set(chosen.selection):
        planted = with_planted_differences(outcomes, chosen, cohort, draws)
    for name, table in planted.items():
        write_table(job.output[f"planted_{name}"], table, job.data)
    windows = count_windows(dict(open_windows(job.input.fitted)), given.records)
    if flagged := (windows.windows - windows.used).sum():
        log.warning("%d flat or missing windows are left out: see windows.tsv.", flagged)
    write_table(job.output.table4, with_equations(table4(outcomes, draws), given.fs_hz), job.data)
    write_table(job.output.coefficients, winners_features(outcomes, cohort), job.data)
    write_table(job.output.confusion, confusions(outcomes), job.data)
    write_table(job.output.gain, nonlinear_gain(outcomes, draws), job.data)
    write_table(job.output.decisions, decisions(outcomes, cohort), job.data)
    write_table(job.output.windows, windows, job.data)


if __name__ == "__main__":
    run(main)
