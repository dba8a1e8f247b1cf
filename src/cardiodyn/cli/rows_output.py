"""Give a command's rows as a table or as JSON, on standard output or in a file."""

import json
import math
import sys
from pathlib import Path
from typing import Any

import pandas as pd

from cardiodyn.storage.atomic import replacing
from cardiodyn.storage.tables import table_text


def write_rows(rows: list[dict[str, Any]], output: Path | None, as_json: bool) -> None:
    text = _json(rows) if as_json else table_text(pd.DataFrame(rows), digits=9)
    if output:
        with replacing(output) as temporary:
            temporary.write_text(text, encoding="utf-8")
    else:
        sys.stdout.write(text)


def _json(rows: list[dict[str, Any]]) -> str:
    def known(value: object) -> object:
        return None if isinstance(value, float) and not math.isfinite(value) else value

    return json.dumps([{k: known(v) for k, v in row.items()} for row in rows], indent=1) + "\n"
