from dataclasses import asdict

from cardiodyn.evaluation.bootstrap import resample_people
from cardiodyn.evaluation.plan import Plan
from cardiodyn.jobs.job import Job, log, run
from cardiodyn.seeds import generator
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.json_files import write_json
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.dde.controls import not_needed, with_planted_differences
from cardiodyn.studies.dde.features import count_windows, join
from cardiodyn.studies.dde.final_model import final_model
from cardiodyn.studies.dde.names import PAPER
from cardiodyn.studies.dde.table4 import confusions, decisions, evaluate, nonlinear_gain, table4


def main(job: Job) -> None:
    plan, records = Plan(**read_arrays(job.input.plan)), job.params.records
    windows = join([read_arrays(path) for path in job.input.features])
    person = plan.person([records[key]["subject"] for key in windows["key"]])
    used = (windows["flag"] == "") & (person >= 0)
    draws = resample_people(plan.classes, job.params.draws, generator(job.params.seed, "bootstrap"))
    features, trains = windows["features"][used], windows["trains"][used]
    given = read_table(job.input.choices), features, person[used], trains, plan
    outcomes = evaluate(*given)
    applies = any(outcome.selection == PAPER for outcome in outcomes)
    planted = with_planted_differences(outcomes, *given, draws) if applies else not_needed()
    for name, table in planted.items():
        write_table(job.output[f"planted_{name}"], table, job.data)
    lengths_s = windows["length_s"][used]
    model = final_model(
        outcomes, plan, draws, job.params.fs_hz, lengths_s, job.params.max_delay, job.data
    )
    if flagged := (windows["flag"] != "").sum():
        log.warning("%d flat or missing windows are left out: see windows.tsv.", flagged)
    write_json(job.output.model, asdict(model))
    write_table(job.output.table4, table4(outcomes, draws), job.data)
    write_table(job.output.confusion, confusions(outcomes), job.data)
    write_table(job.output.gain, nonlinear_gain(outcomes, draws), job.data)
    write_table(job.output.decisions, decisions(outcomes, plan), job.data)
    write_table(job.output.windows, count_windows(windows, records), job.data)


if __name__ == "__main__":
    run(main)
