from cardiodyn.dde.models import candidates, model_numbers
from cardiodyn.dde.search import Scores
from cardiodyn.jobs.challenge import challenge_tilings, transfer_tilings
from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.dde.features import join, record_features
from cardiodyn.studies.dde.selection import chosen_candidates
from cardiodyn.studies.dde.shard import merge_shards
from cardiodyn.studies.rhythm.selection import choose_candidates


def main(job: Job) -> None:
    max_delay = job.params.dde["max_delay"]
    expected = candidates(model_numbers(job.params.dde["models"]), max_delay)
    scores = merge_shards([Scores(**read_arrays(path)) for path in job.input.shards], expected)
    selections = choose_candidates(scores, job.params.dde["criterion"])
    write_table(job.output.selections, selections, job.data)

    chosen = sorted(set(chosen_candidates(selections)))
    others = transfer_tilings(job, Records(job.input.receipts))
    for path, tilings in ((job.output.own, challenge_tilings(job)), (job.output.others, others)):
        parts = (record_features(key, tiling, chosen, max_delay) for key, tiling in tilings)
        write_arrays(path, **join(parts))


if __name__ == "__main__":
    run(main)
