import pandas as pd

from cardiodyn.dde.models import written_out
from cardiodyn.jobs.cohort_inputs import fit_winners, open_cohort, open_search
from cardiodyn.jobs.job import Job, run
from cardiodyn.pipelines.winners import candidate_columns, write_winners
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import write_table


def main(job: Job) -> None:
    search, tasks = open_search(job), open_cohort(job).tasks
    winners = {task.name: search.winners(task, job.params.dde["criterion"]) for task in tasks}
    write_winners(job.output.winners, winners)
    write_arrays(job.output.fitted, **fit_winners(job, winners))
    equations = pd.DataFrame(
        {"label": task.sides[0], "equation": written_out(winner, job.params.windows["fs_hz"])}
        | candidate_columns(winner)
        for task in tasks
        for winner in winners[task.name].candidates
    )
    write_table(job.output.equations, equations, job.data)


if __name__ == "__main__":
    run(main)
