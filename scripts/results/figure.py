from importlib import import_module
from pathlib import Path

from cardiodyn.jobs.job import Job, run
from cardiodyn.plots.saving import save
from cardiodyn.plots.style import LOOK
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import read_table


def main(job: Job) -> None:
    LOOK.choose(job.params.width_mm, job.input.style[0] if job.input.style else None)
    draw = getattr(import_module(f"cardiodyn.plots.{job.wildcards.study}"), job.wildcards.figure)
    saved = [
        read_table(path) if path.endswith(".tsv") else read_arrays(path) for path in job.input.saved
    ]
    save(draw(*saved), Path(job.output[0]), job.data, job.params.dpi, job.params.captions)


if __name__ == "__main__":
    run(main)
