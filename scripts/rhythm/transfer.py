from cardiodyn.jobs.cohort_inputs import open_cohort, open_windows
from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.tilings import open_tilings
from cardiodyn.pipelines.classifiers import make_classifiers
from cardiodyn.pipelines.dde_features import fit_candidates
from cardiodyn.pipelines.winners import all_candidates, read_winners
from cardiodyn.seeds import generator
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.rhythm.one_recorder import with_noise
from cardiodyn.studies.rhythm.transfer import calls_table, freeze, other_databases, transfer_table
from cardiodyn.studies.rhythm.within_person import within_person_table


def main(job: Job) -> None:
    given, winners = job.params, read_winners(job.input.winners)
    challenge = with_noise(open_cohort(job), given.seed)
    frozen = freeze(challenge, winners, make_classifiers(given.classifiers))

    described, chosen = dict(open_windows(job.input.others)), all_candidates(winners.values())
    fitted = fit_candidates(open_tilings(job), chosen, given.max_delay, described)
    others = other_databases(described | fitted)
    others = with_noise(others, given.seed, "noise elsewhere")
    draws = others.plan.draws(given.draws, generator(given.seed, "rhythm", "transfer"))
    within = within_person_table(
        frozen, others, given.draws, generator(given.seed, "rhythm", "within")
    )
    write_table(job.output.transfer, transfer_table(frozen, others, draws), job.data)
    write_table(job.output.calls, calls_table(frozen, others), job.data)
    write_table(job.output.within, within, job.data)


if __name__ == "__main__":
    run(main)
