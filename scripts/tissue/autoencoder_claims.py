from cardiodyn.data_labels import SIMULATED
from cardiodyn.evaluation.claims import claims_table, findings_table
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.tissue.learning import AUTOENCODER
from cardiodyn.studies.tissue.learning_claims import (
    estimation_claim,
    forecast_claim,
    forecast_findings,
)


def main(job: Job) -> None:
    tables = {name: read_table(path) for name, path in job.input.items()}
    claims = [forecast_claim(tables), estimation_claim(tables, AUTOENCODER)]
    findings = findings_table(claims[0], forecast_findings(tables["horizons"]), job.data)
    write_table(job.output.claims, claims_table(claims, job.data), job.data)
    write_table(job.output.findings, findings, SIMULATED)


if __name__ == "__main__":
    run(main)
