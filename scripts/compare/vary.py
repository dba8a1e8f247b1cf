from pathlib import Path
from tempfile import TemporaryDirectory

from cardiodyn.dde.models import model_numbers
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.jobs.job import Job, run
from cardiodyn.records.windows import Tiling
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.compare.features import passed_through, record_families, shortened
from cardiodyn.studies.compare.inputs import Inputs, select
from cardiodyn.studies.compare.pipelines import Sample, Validation
from cardiodyn.studies.compare.searches import by_candidate, search
from cardiodyn.studies.dde.features import join
from cardiodyn.studies.dde.stored_moments import record_moments


def main(job: Job) -> None:
    inputs, dde, value = Inputs(job), job.params.dde, float(job.wildcards.value)
    plan, paths, parts = inputs.plan, [], []

    def change(tiling: Tiling) -> Tiling:
        return (passed_through if job.wildcards.unit == "Hz" else shortened)(tiling, value)

    # Day-long records have too many moments to hold in memory.
    with TemporaryDirectory() as folder:
        for index, (key, tiling) in enumerate(inputs.tilings(change)):
            paths.append(Path(folder, f"{index}.npz"))
            write_arrays(paths[-1], **record_moments(tiling, dde["max_delay"]))
            parts.append(record_families(key, tiling))
        models = model_numbers(dde["models"])
        winners = search(inputs.moments(paths), plan, models, dde["criterion"]).of(0)
    chosen = sorted(set(winners))
    fitted = inputs.fit(chosen, change)
    windows = select(inputs.windows | join(parts) | fitted, fitted["flag"] == "")
    features = by_candidate(windows["features"], chosen)
    sample = Sample(plan.person(windows["subject"]), windows["trains"], windows, features)
    trial = Validation(sample, plan, tasks(plan.labels.tolist())[0], job.params.logistic)
    write_arrays(job.output[0], person=sample.person, outputs=trial.nested(winners)[0])


if __name__ == "__main__":
    run(main)
