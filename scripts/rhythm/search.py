from functools import partial

from cardiodyn.dde.models import model_numbers
from cardiodyn.evaluation.plan import Plan
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.studies.dde.shard import search_shard
from cardiodyn.studies.rhythm.selection import with_balanced_classes
from cardiodyn.studies.rhythm.set_aside import original_name


def main(job: Job) -> None:
    moments = partial(read_arrays, job.input.moments)
    subject_of = {name: original_name(name) for name in moments(["keys"])["keys"].tolist()}
    plan = with_balanced_classes(Plan(**read_arrays(job.input.plan)), job.params.seed)
    models = model_numbers(job.params.models)
    shard = int(job.wildcards.shard)
    scores = search_shard([moments], subject_of, plan, models, shard, job.params.shards)
    write_arrays(job.output[0], **vars(scores))


if __name__ == "__main__":
    run(main)
