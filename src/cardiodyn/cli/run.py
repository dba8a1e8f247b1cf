"""`cardiodyn run`: the workflow, with or without a checkout."""

import argparse
import os
import sys
from pathlib import Path
from typing import Any, NoReturn

from cardiodyn.errors import InputError
from cardiodyn.jobs.layout import ROOT, WORKFLOW


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "run",
        help="run the workflow",
        usage="cardiodyn run [--directory DIR] [TARGET ...] [snakemake arguments]",
        description="Run the workflow. Every other argument goes to Snakemake, which uses all "
        "cores unless told otherwise. Relative paths in a config file start from DIR.",
        epilog="example: cardiodyn run --directory study dde --cores 4 --config dataset=excerpt",
        allow_abbrev=False,
    )
    parser.add_argument(
        "--directory", "-d", type=Path, default=Path(), metavar="DIR", help="where results/ goes"
    )
    parser.add_argument(
        "--profile", help="slurm, cluster-generic, or any other profile that Snakemake can find"
    )
    parser.set_defaults(handler=_run)


def _run(options: argparse.Namespace, rest: list[str]) -> NoReturn:
    try:
        options.directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{options.directory}: cannot be made ({error.strerror}). Choose another --directory."
        ) from error
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(ROOT / "Snakefile")]
    if options.profile:
        included = WORKFLOW / "profiles" / options.profile
        command += ["--profile", str(included) if included.is_dir() else options.profile]
    elif not any(word.startswith(("--executor", "--jobs", "-j")) for word in rest):
        # A later --cores overrides this one.
        command += ["--cores", "all"]
    arguments = [_from_here(word, options.directory) for word in rest]
    os.execv(sys.executable, [*command, "--directory", str(options.directory), *arguments])


def _from_here(word: str, directory: Path) -> str:
    """Snakemake starts paths from its directory, but people type them from where they are."""
    key, _, value = word.partition("=")
    if (
        key in ("cohort", "source")
        and value
        and not Path(value).is_absolute()
        and Path(value).exists()
    ):
        return f"{key}={os.path.relpath(Path(value).resolve(), directory.resolve())}"
    return word
