from cardiodyn.data_labels import SIMULATED
from cardiodyn.jobs.job import Job, run
from cardiodyn.seeds import generator
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.dde.harmonics import scan


def main(job: Job) -> None:
    write_table(job.output[0], scan(generator(job.params.seed, "dde", "harmonics")), SIMULATED)


if __name__ == "__main__":
    run(main)
