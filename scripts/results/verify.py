from pathlib import Path

from cardiodyn.errors import InputError
from cardiodyn.jobs.job import Job, log, run
from cardiodyn.jobs.layout import PUBLISHED
from cardiodyn.jobs.listings import read_listing
from cardiodyn.jobs.verify import differences


def main(job: Job) -> None:
    faults = []
    for folder in (Path(provenance).parent for provenance in job.input):
        tables = read_listing(folder.name)["tables"]
        published = PUBLISHED / folder.name
        found = differences(folder, published, tables, job.params.relative, job.params.absolute)
        faults += [f"  {folder}: {fault}" for fault in found]
        if not found:
            log.info("%s: inputs and %d tables agree with the published run", folder, len(tables))
    if faults:
        raise InputError("\n".join([f"this run differs from {PUBLISHED}:", *faults]))


if __name__ == "__main__":
    run(main, echo=True)
