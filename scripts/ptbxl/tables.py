import pandas as pd

from cardiodyn.comparison.predictions import read_results
from cardiodyn.jobs.claims import write_claims
from cardiodyn.jobs.cohort_inputs import open_cohort
from cardiodyn.jobs.job import Job, run
from cardiodyn.seeds import generator
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.ptbxl.claims import claims, sentences
from cardiodyn.studies.ptbxl.scores import Tables, with_combined, with_minirocket


def main(job: Job) -> None:
    given, params, cohort = job.input, job.params, open_cohort(job)
    pipelines = with_combined(read_results(given.predictions), cohort)
    for path in given.minirocket:
        pipelines = with_minirocket(pipelines, cohort, pd.read_csv(path, sep="\t", index_col=0))
    draws = cohort.plan.draws(params.draws, generator(params.seed, "ptbxl", "bootstrap"))
    board = Tables(cohort, pipelines, draws)
    tables = {
        "scores": board.scores(),
        "differences": board.differences(),
        "parts": board.parts(read_results(given.parts)),
        "contrasts": board.contrasts(read_results(given.banks)),
        "times": pd.read_csv(given.times, sep="\t"),
    }
    for name, table in tables.items():
        write_table(job.output[name], table, job.data)
    tables["devices"] = read_table(given.devices)
    write_claims(job, claims(tables), sentences(tables))


if __name__ == "__main__":
    run(main)
