"""`cardiodyn run`: the workflow, with or without a checkout."""

import argparse
import os
import sys
from pathlib import Path
from typing import Any, NoReturn

from cardiodyn.cli.run_config import for_snakemake
from cardiodyn.errors import InputError
from cardiodyn.jobs.layout import ROOT, WORKFLOW


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "run",
        help="run the workflow",
        usage="cardiodyn run [--directory DIR] [TARGET ...] [snakemake arguments]",
        description="Run the workflow. Every other argument goes to Snakemake, which uses all "
        "cores unless told otherwise. Relative paths in a config file start from DIR. "
        "--config also takes nested settings, as in dde.shards=3. In a terminal, a progress bar "
        "stands in for the list of jobs.",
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
    arguments = ["--snakefile", str(ROOT / "Snakefile")]
    if options.profile:
        included = WORKFLOW / "profiles" / options.profile
        arguments += ["--profile", str(included) if included.is_dir() else options.profile]
    elif not any(word.startswith(("--executor", "--jobs", "-j")) for word in rest):
        # A later --cores overrides this one.
        arguments += ["--cores", "all"]
    arguments += ["--directory", str(options.directory), *for_snakemake(rest, options.directory)]
    if _in_a_terminal():
        # Imported here, as it loads Snakemake, which takes a second.
        from cardiodyn.cli.run_display import run_with_progress

        run_with_progress(arguments)
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", *arguments])


def _in_a_terminal() -> bool:
    """Whether all output goes to a terminal on which a line can be redrawn."""
    if not (os.isatty(1) and os.isatty(2)) or os.environ.get("TERM") == "dumb":
        return False
    return os.get_terminal_size(2).columns > 0
