"""`cardiodyn COMMAND`: parse the command line, and turn a user's error into a message."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib import import_module

from cardiodyn import __version__
from cardiodyn.errors import plain_errors

# Each has a module of its name in this package, with a function `add_command`.
_COMMANDS = {
    "rhythm": "label a recording's rhythm (no diagnosis)",
    "info": "show what is read from a recording",
    "features": "compute every method's features",
    "classify": "apply a trained model (no diagnosis)",
    "run": "run the workflow",
}


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    parser = argparse.ArgumentParser(
        prog="cardiodyn",
        description="The nonlinear dynamics of the ECG. A research tool, not a medical device.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"cardiodyn {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        # Only the command that is asked for is imported, as the methods take a second to load.
        if name in arguments[:1]:
            import_module(f"cardiodyn.cli.{name}").add_command(commands)
        else:
            commands.add_parser(name, help=summary)
    # A name that the terminal cannot show is no reason to lose a result.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    options, rest = parser.parse_known_args(arguments)
    with plain_errors():
        if options.command == "run":
            options.handler(options, rest)
        elif rest:
            commands.choices[options.command].error(f"unrecognized arguments: {' '.join(rest)}")
        else:
            options.handler(options)
