from importlib import import_module
from pathlib import Path

from cardiodyn.jobs.job import Job, run
from cardiodyn.plots.style import save
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import read_table


def main(job: Job) -> None:
    draw = getattr(import_module(f"cardiodyn.plots.{job.wildcards.study}"), job.wildcards.figure)
    saved = [read_table(path) if path.endswith(".tsv") else read_arrays(path) for path in job.input]
    save(draw(*saved), Path(job.output[0]), job.data, job.params.dpi, job.params.captions)


if __name__ == "__main__":
    run(main)
