import shutil
from pathlib import Path

from cardiodyn.jobs.job import Job, log, run
from cardiodyn.jobs.layout import PUBLISHED
from cardiodyn.jobs.publish import publish, published_besides
from cardiodyn.storage.atomic import replacing


def main(job: Job) -> None:
    folders = [Path(provenance).parent for provenance in job.input.provenance]
    for folder in folders:
        copied = publish(folder, PUBLISHED / folder.name)
        log.info("%s: %d tables and figures published", PUBLISHED / folder.name, len(copied))
    page = PUBLISHED / Path(job.input.page).name
    with replacing(page) as temporary:
        shutil.copyfile(job.input.page, temporary)
    log.info("%s: published", page)
    if others := published_besides(folder.name for folder in folders):
        log.warning(
            "Warning: %s leaves out %s, published earlier. Publish all `studies` to cover them.",
            page,
            ", ".join(others),
        )


if __name__ == "__main__":
    run(main, echo=True)
