import numpy as np

from cardiodyn.dde.models import N_PAPER_MODELS, Candidate, model_numbers
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import read_table
from cardiodyn.studies.compare.design import PAPER_PIPELINE
from cardiodyn.studies.compare.inputs import Inputs
from cardiodyn.studies.compare.pipelines import Sample, Validation
from cardiodyn.studies.compare.searches import by_candidate, search, stored_winners


def main(job: Job) -> None:
    inputs, dde = Inputs(job), job.params.dde
    plan, windows, moments = inputs.plan, inputs.windows, inputs.moments(job.input.moments)
    stored, _ = stored_winners(read_table(job.input.choices), plan)
    if dde["models"] == "paper":
        extra = [model for model in model_numbers("all") if model > N_PAPER_MODELS]
        both = stored, stored.or_better(search(moments, plan, extra, dde["criterion"]))
    else:
        both = search(moments, plan, model_numbers("paper"), dde["criterion"]), stored
    candidates = np.array([winners.candidates for winners in both])
    chosen = sorted({Candidate(*row) for row in candidates.reshape(-1, 3).tolist()})
    features = by_candidate(inputs.fit(chosen)["features"], chosen)
    sample = Sample(plan.person(windows["subject"]), windows["trains"], {}, features)
    outputs = {}
    for index, task in enumerate(tasks(plan.labels.tolist())):
        trial = Validation(sample, plan, task, {})
        found = [trial.nested(winners.of(index), [PAPER_PIPELINE])[0] for winners in both]
        outputs[f"outputs_{index}"] = np.concatenate(found)
    write_arrays(job.output[0], winners=candidates, **outputs)


if __name__ == "__main__":
    run(main)
