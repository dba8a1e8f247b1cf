from cardiodyn.evaluation.claims import claims_table
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.tissue.claims import entropy_claims, learning_claims
from cardiodyn.studies.tissue.learning import ECHO_STATE, NEIGHBOURS


def main(job: Job) -> None:
    tables = {name: read_table(path) for name, path in job.input.items()}
    claims = entropy_claims(tables) + learning_claims(tables, [NEIGHBOURS, ECHO_STATE])
    write_table(job.output[0], claims_table(claims, job.data), job.data)


if __name__ == "__main__":
    run(main)
