from functools import partial

from cardiodyn.dde.models import model_numbers
from cardiodyn.evaluation.plan import Plan
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.studies.dde.shard import search_shard


def main(job: Job) -> None:
    records = {
        key: (row["subject"], partial(read_arrays, path))
        for (key, row), path in zip(job.params.records.items(), job.input.moments, strict=True)
    }
    plan, models = Plan(**read_arrays(job.input.plan)), model_numbers(job.params.models)
    scores = search_shard(records, plan, models, int(job.wildcards.shard), job.params.shards)
    write_arrays(job.output[0], **vars(scores))


if __name__ == "__main__":
    run(main)
