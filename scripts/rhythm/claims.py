from cardiodyn.evaluation.claims import claims_table, findings_table
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.rhythm.claims import claims
from cardiodyn.studies.rhythm.findings import sentences


def main(job: Job) -> None:
    tables = {name: read_table(path) for name, path in job.input.items()}
    found = list(claims(tables))
    findings = findings_table(found[0], sentences(tables), job.data)
    write_table(job.output.claims, claims_table(found, job.data), job.data)
    write_table(job.output.findings, findings, job.data)


if __name__ == "__main__":
    run(main)
