from pathlib import Path

from cardiodyn.data_labels import SIMULATED
from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.listings import read_listing
from cardiodyn.jobs.provenance import describe
from cardiodyn.report.captions import write_captions
from cardiodyn.report.sections import read_section
from cardiodyn.storage.json_files import write_json


def main(job: Job) -> None:
    path = Path(job.output.provenance)
    study, receipts = job.wildcards.study, job.input.receipts
    content = describe(study, job.params.settings, receipts, path.parent, job.params.names)
    # A study that reads no record simulates its data, in every data set.
    data = job.data if receipts else SIMULATED
    write_json(path, {"data": data, **content})
    listing = read_listing(study, job.config["dataset"])
    section = read_section(path.parents[1], study, listing, listing.get("data", data))
    write_captions(Path(job.output.captions).parent, [section])


if __name__ == "__main__":
    run(main)
