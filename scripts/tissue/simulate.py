from cardiodyn.jobs.job import Job, log, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.tissue.simulation import simulate


def main(job: Job) -> None:
    saved = simulate(job.wildcards.run, job.params.run, job.params.cores, job.params.seed)
    if restarts := int(saved["restarts"]):
        log.warning(
            "%s: fibrillation ended, and was restarted (%d in all). It lasts in larger tissue.",
            job.wildcards.run,
            restarts,
        )
    write_arrays(job.output[0], **saved)


if __name__ == "__main__":
    run(main)
