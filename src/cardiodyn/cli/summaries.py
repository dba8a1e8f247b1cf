"""Print what `info` and `classify` say of each recording."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from cardiodyn.cli.many_files import Outcome
from cardiodyn.cli.outputs import print_result


def print_summaries(
    outcomes: Sequence[Outcome],
    given: Sequence[Path],
    to_text: Callable[[dict[str, Any]], str],
    json_indent: int | None,
) -> None:
    """Print one file's summary as it is, and a folder's or several files' with their paths.

    Parameters
    ----------
    outcomes : sequence of Outcome
        Each summary starts with its ``file``.
    given : sequence of Path
        The files and folders on the command line. These decide whether the JSON is a list, so
        that its shape does not depend on what a folder holds.
    to_text : callable
        Puts a summary in words.
    json_indent : int or None
        ``None`` prints text.
    """
    summaries = [outcome.summary for outcome in outcomes]
    content: Any
    if len(given) == 1 and not given[0].is_dir():
        content = {key: value for key, value in summaries[0].items() if key != "file"}
        text = to_text(content)
    else:
        content = summaries
        text = "\n\n".join(f"{summary['file']}:\n{to_text(summary)}" for summary in summaries)
    if json_indent is not None:
        text = json.dumps(content, indent=json_indent, allow_nan=False)
    print_result(f"{text}\n")
