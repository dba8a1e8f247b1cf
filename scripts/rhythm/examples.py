from cardiodyn.jobs.challenge import challenge_folder
from cardiodyn.jobs.job import Job, run
from cardiodyn.records.challenge import FS_HZ, read_recordings
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import read_table
from cardiodyn.studies.rhythm.examples import typical_calls


def main(job: Job) -> None:
    calls = typical_calls(read_table(job.input.predictions))
    recordings = read_recordings(challenge_folder(job), calls.record)
    signals = {recording.name: recording.read_s()[0] for recording in recordings}
    columns = {name: calls[name].tolist() for name in calls}
    write_arrays(job.output[0], fs_hz=FS_HZ, **columns, **signals)


if __name__ == "__main__":
    run(main)
