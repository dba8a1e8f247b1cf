from pathlib import Path

from cardiodyn.jobs.job import Job, run
from cardiodyn.plots.tissue.animation import save_forecast
from cardiodyn.storage.arrays import read_arrays


def main(job: Job) -> None:
    save_forecast(read_arrays(job.input[0]), Path(job.output[0]), job.params.caption)


if __name__ == "__main__":
    run(main)
