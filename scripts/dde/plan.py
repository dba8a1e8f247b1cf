from cardiodyn.evaluation.plan import make_plan
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.studies.dde import paper
from cardiodyn.studies.dde.people import require_equal_leads, usable_people


def main(job: Job) -> None:
    n_windows: dict[str, int] = {}
    n_leads: dict[str, int] = {}
    for path in job.input.moments:
        index = read_arrays(path, ["keys", "counts", "n_leads"])
        n_windows.update(zip(index["keys"].tolist(), index["counts"].tolist(), strict=True))
        n_leads.update(zip(index["keys"].tolist(), index["n_leads"].tolist(), strict=True))
    require_equal_leads(n_leads)
    label_of = usable_people(job.params.records, n_windows)
    plan = make_plan(label_of, job.params.validation, job.params.seed, first=paper.LABELS)
    write_arrays(job.output[0], **plan.arrays())


if __name__ == "__main__":
    run(main)
