import numpy as np

from cardiodyn.dde.models import model_numbers
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.jobs.job import Job, run
from cardiodyn.seeds import generator
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.compare.inputs import Inputs
from cardiodyn.studies.compare.pipelines import Sample, Validation
from cardiodyn.studies.compare.searches import by_candidate, search, shuffled


def main(job: Job) -> None:
    inputs, settings, dde = Inputs(job), job.params.shuffles, job.params.dde
    streams = [
        generator(job.params.seed, "compare", "shuffle", i) for i in range(settings["count"])
    ]
    plans = [shuffled(inputs.plan, settings["inner_splits"], rng) for rng in streams]
    moments, models = inputs.moments(job.input.moments), model_numbers(dde["models"])
    winners = [search(moments, plan, models, dde["criterion"]).of(0) for plan in plans]
    chosen = sorted({candidate for folds in winners for candidate in folds})
    features = by_candidate(inputs.fit(chosen)["features"], chosen)
    task, windows = tasks(inputs.plan.labels.tolist())[0], inputs.windows
    people, outputs = [plan.person(windows["subject"]) for plan in plans], []
    for plan, person, folds in zip(plans, people, winners, strict=True):
        sample = Sample(person, windows["trains"], inputs.described, features)
        outputs.append(Validation(sample, plan, task, job.params.logistic).nested(folds)[0])
    n_inner = plans[0].inner.shape[1]
    write_arrays(job.output[0], person=np.array(people), outputs=np.array(outputs), n_inner=n_inner)


if __name__ == "__main__":
    run(main)
