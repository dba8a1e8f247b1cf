from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.rhythm_inputs import open_recordings, open_windows
from cardiodyn.seeds import generator
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.rhythm.description import with_noise
from cardiodyn.studies.rhythm.transfer import (
    OtherDatabases,
    calls_table,
    frozen_outputs,
    transfer_table,
)
from cardiodyn.studies.rhythm.within_person import within_person_table


def main(job: Job) -> None:
    recordings = open_recordings(job)
    windows = open_windows(job.input.others_described, job.input.others_fitted)
    windows = with_noise(windows, generator(job.params.seed, "rhythm", "noise elsewhere"))
    others = OtherDatabases(windows, job.params.draws, job.params.seed)
    frozen = frozen_outputs(recordings, others)
    write_table(job.output.transfer, transfer_table(frozen, others), job.data)
    write_table(job.output.calls, calls_table(frozen, others), job.data)
    write_table(job.output.within, within_person_table(recordings, others, frozen), job.data)


if __name__ == "__main__":
    run(main)
