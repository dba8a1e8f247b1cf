import numpy as np

from cardiodyn.evaluation.tasks import tasks
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import read_table
from cardiodyn.studies.compare.design import COMPARED
from cardiodyn.studies.compare.inputs import Inputs
from cardiodyn.studies.compare.pipelines import Sample, Validation
from cardiodyn.studies.compare.searches import by_candidate, stored_winners
from cardiodyn.studies.dde.selection import chosen_candidates


def main(job: Job) -> None:
    inputs, choices = Inputs(job), read_table(job.input.choices)
    plan, windows = inputs.plan, inputs.windows
    dde = by_candidate(windows["features"], sorted(set(chosen_candidates(choices))))
    sample = Sample(plan.person(windows["subject"]), windows["trains"], inputs.described, dde)
    winners, on_everyone = stored_winners(choices, plan)
    trials = [Validation(sample, plan, t, job.params.logistic) for t in tasks(plan.labels.tolist())]
    outputs, costs = zip(*(v.nested(winners.of(t)) for t, v in enumerate(trials)), strict=True)
    paper_way, held_out = zip(*(trials[0].repeated(f, on_everyone) for f in COMPARED), strict=True)
    write_arrays(
        job.output[0],
        person=sample.person,
        winners=winners.candidates,
        costs=np.array(costs),
        paper_way=np.array(paper_way),
        held_out=np.array(held_out),
        **{f"outputs_{task}": values for task, values in enumerate(outputs)},
        **{name: values for name, values in inputs.described.items() if values.ndim == 1},
    )


if __name__ == "__main__":
    run(main)
