from cardiodyn.dde.models import model_numbers
from cardiodyn.jobs.cohort_inputs import fit_winners, open_cohort, open_search
from cardiodyn.jobs.job import Job, run
from cardiodyn.pipelines.winners import write_winners
from cardiodyn.storage.arrays import write_arrays


def main(job: Job) -> None:
    cohort, search, dde = open_cohort(job), open_search(job), job.params.dde
    winners = {
        task.name: search.winners(task, dde["criterion"], among=model_numbers(dde["models"]))
        for task in cohort.tasks
        if task.name in search.tasks
    }
    write_winners(job.output.winners, winners)
    # The rounds without each site come last. They serve only the main tasks.
    usual = {name: own.of_rounds(slice(len(cohort.plan.rounds))) for name, own in winners.items()}
    fitted = fit_winners(job, usual | {task.name: winners[task.name] for task in cohort.main_tasks})
    write_arrays(job.output.fitted, **fitted)


if __name__ == "__main__":
    run(main)
