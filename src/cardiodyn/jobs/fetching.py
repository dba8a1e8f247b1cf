"""Fetch a batch of PhysioNet's records, a few at a time."""

from concurrent.futures import ThreadPoolExecutor

from cardiodyn.jobs.job import Job
from cardiodyn.jobs.receipts import Entry, entry
from cardiodyn.records.physionet import Mirror


def fetch_records(job: Job, signals: bool) -> dict[str, Entry]:
    """The signals, or else the annotations, of ``params.records``. Gives the receipt's entries."""
    records = job.params.records
    mirrors = {
        release: Mirror.at(
            job.config["source"], job.params.data_dir, release, job.config["download"]
        )
        for release in {record["release"] for record in records.values()}
    }

    def fetch(key: str) -> Entry:
        release, name = records[key]["release"], records[key]["record"]
        mirror = mirrors[release]
        if signals:
            files = mirror.fetch_signals(name, job.params.stops_s[key])
            return entry(mirror.folder, release, name, files)
        annotators = records[key]["annotators"]
        files = mirror.fetch_annotations(name, annotators)
        return entry(mirror.folder, release, name, files) | {"annotators": annotators}

    # If one record fails, `map` cancels those that have not begun.
    with ThreadPoolExecutor(max(1, job.resources.downloads)) as pool:
        return dict(zip(records, pool.map(fetch, records), strict=True))
