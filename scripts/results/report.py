from pathlib import Path

from cardiodyn.jobs.cohorts import OWN
from cardiodyn.jobs.job import Job, log, run
from cardiodyn.jobs.listings import read_listing
from cardiodyn.report.cohort import render_cohort
from cardiodyn.report.page import MAX_BYTES, read_run, render
from cardiodyn.storage.atomic import replacing


def main(job: Job) -> None:
    page = Path(job.output.page)
    listings = {study: read_listing(study, job.params.dataset) for study in job.params.studies}
    results = read_run(page.parent, listings, job.params.census)
    if job.params.dataset == OWN:
        text = render_cohort(results, job.params.notes, job.params.fs_hz)
    else:
        text = render(results)
    with replacing(page) as temporary:
        temporary.write_text(text, encoding="utf-8")
    if (size := page.stat().st_size) > MAX_BYTES:
        log.warning("Warning: %s takes %.2f MB even at its least picture grade.", page, size / 1e6)


if __name__ == "__main__":
    run(main)
