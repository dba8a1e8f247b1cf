from cardiodyn.data_labels import SIMULATED
from cardiodyn.jobs.job import Job, run
from cardiodyn.seeds import generator
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.dde.harmonics import scan


def main(job: Job) -> None:
    rng = generator(job.params.seed, "dde", "harmonics")
    write_table(job.output.cosines, scan(rng), SIMULATED)
    write_table(job.output.noise, scan(rng, only_noise=True), SIMULATED)


if __name__ == "__main__":
    run(main)
