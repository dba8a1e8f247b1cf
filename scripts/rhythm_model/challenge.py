from cardiodyn.jobs.challenge import challenge_folder
from cardiodyn.jobs.job import Job, run
from cardiodyn.records.challenge import read_labels, read_recordings
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.rhythm_model.measuring import measure_challenge


def main(job: Job) -> None:
    folder = challenge_folder(job)
    recordings = read_recordings(folder, read_labels(folder))
    write_arrays(job.output[0], **measure_challenge(recordings, job.params.seed))


if __name__ == "__main__":
    run(main)
