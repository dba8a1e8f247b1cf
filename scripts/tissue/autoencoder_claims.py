from cardiodyn.evaluation.claims import claims_table
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.tissue.claims import learning_claims
from cardiodyn.studies.tissue.learning import AUTOENCODER


def main(job: Job) -> None:
    tables = {name: read_table(path) for name, path in job.input.items()}
    claims = learning_claims(tables, [AUTOENCODER])
    write_table(job.output[0], claims_table(claims, job.data), job.data)


if __name__ == "__main__":
    run(main)
