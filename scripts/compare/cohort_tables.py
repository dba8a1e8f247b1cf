import pandas as pd

from cardiodyn.comparison.predictions import read_results
from cardiodyn.evaluation.claims import not_applicable
from cardiodyn.jobs.cohort_inputs import open_cohort, open_winners
from cardiodyn.jobs.job import Job, run
from cardiodyn.seeds import generator
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.compare import cohort_tables, exports
from cardiodyn.studies.compare.design import NO_DDE
from cardiodyn.studies.compare.method import method
from cardiodyn.studies.compare.scoreboard import Scoreboard


def main(job: Job) -> None:
    given, params, cohort, winners = job.input, job.params, open_cohort(job), open_winners(job)
    draws = cohort.plan.draws(params.draws, generator(params.seed, "bootstrap"))
    results, made_up = read_results([given.linear, given.boosted]), read_results([given.made_up])
    board = Scoreboard(cohort, [results], draws)
    paragraph = method(cohort, params.fs_hz, params.draws, params.search_people)
    tables = {
        "predictions": exports.predictions(cohort, results),
        "areas": board.areas(made_up),
        "diagnostics": cohort_tables.by_class(board),
        "calibration": cohort_tables.calibration(board),
        "within_person": cohort_tables.within_person(board, made_up),
        "added": cohort_tables.added(board, read_results([given.added])),
        "sites": cohort_tables.sites(board, read_results([given.sites])),
        "people": cohort_tables.people(cohort),
        "equations": not_applicable(NO_DDE),
        "method": pd.DataFrame({"method": [paragraph]}),
    }
    if winners:
        tables["equations"] = exports.equations(cohort, winners, params.fs_hz)
    for name, table in tables.items():
        write_table(job.output[name], table, job.data)


if __name__ == "__main__":
    run(main)
