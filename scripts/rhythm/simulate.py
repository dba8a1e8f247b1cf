from pathlib import Path

from cardiodyn.jobs.challenge import challenge_entry
from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.receipts import write_receipt
from cardiodyn.records.challenge import RELEASE, write_challenge
from cardiodyn.studies.rhythm.simulated import simulate_challenge


def main(job: Job) -> None:
    folder = Path(job.output.files)
    write_challenge(folder, *simulate_challenge(job.params.n_recordings, job.params.seed))
    write_receipt(job.output.receipt, {RELEASE: challenge_entry(folder, "simulated")})


if __name__ == "__main__":
    run(main)
