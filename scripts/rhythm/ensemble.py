from cardiodyn.dde.models import candidates, model_numbers
from cardiodyn.dde.search import Scores
from cardiodyn.evaluation.plan import Plan
from cardiodyn.jobs.challenge import challenge_tilings
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.studies.dde.features import join, record_features
from cardiodyn.studies.dde.selection import chosen_candidates
from cardiodyn.studies.dde.shard import merge_shards
from cardiodyn.studies.rhythm.ensembles import all_members, choose_members, validate_ensembles
from cardiodyn.studies.rhythm.recordings import Recordings


def main(job: Job) -> None:
    given, max_delay = job.params, job.params.dde["max_delay"]
    expected = candidates(model_numbers(given.dde["models"]), max_delay)
    scores = merge_shards([Scores(**read_arrays(path)) for path in job.input.shards], expected)
    members = choose_members(scores, given.dde["criterion"], given.ensemble_size)
    table = all_members(members)
    chosen = sorted(set(chosen_candidates(table)))
    tilings = challenge_tilings(job)
    windows = join(record_features(key, tiling, chosen, max_delay) for key, tiling in tilings)
    plan = Plan(**read_arrays(job.input.plan))
    recordings = Recordings(plan, windows, table, given.logistic, given.boosting, given.seed)
    write_arrays(job.output[0], **members, **validate_ensembles(recordings, members))


if __name__ == "__main__":
    run(main)
