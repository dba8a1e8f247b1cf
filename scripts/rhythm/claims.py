from cardiodyn.evaluation.claims import claims_table
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.rhythm.claims import claims
from cardiodyn.studies.rhythm.findings import findings


def main(job: Job) -> None:
    tables = {name: read_table(path) for name, path in job.input.items()}
    write_table(job.output.claims, claims_table(claims(tables), job.data), job.data)
    write_table(job.output.findings, findings(tables), job.data)


if __name__ == "__main__":
    run(main)
