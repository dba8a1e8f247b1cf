import pandas as pd

from cardiodyn.evaluation.claims import claims_table
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.bispectrum.claims import claims
from cardiodyn.studies.bispectrum.tables import coupling_table, readings_table, table1, tuned_table


def main(job: Job) -> None:
    scores = pd.concat(map(read_table, job.input.scores), ignore_index=True)
    recordings = read_table(job.input.recordings)
    tables = {
        "table1": table1(scores),
        "tuned": tuned_table(scores),
        "readings": readings_table(scores),
        "coupling": coupling_table(recordings),
    }
    found = claims(tables["table1"], tables["coupling"], recordings)
    tables["claims"] = claims_table(found, job.data)
    for name, table in tables.items():
        write_table(job.output[name], table, job.data)


if __name__ == "__main__":
    run(main)
