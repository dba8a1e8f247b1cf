"""Receipts: the small files that tell a job where its records are, and what their checksums were.

Snakemake deletes a rule's outputs before it reruns the rule. The downloads therefore live outside
``results/``, and a fetch rule's output is only the receipt. A batch's receipt holds an entry for
each record under ``records``; that of a single record is its entry.
"""

from pathlib import Path
from typing import Any

from cardiodyn.records.download import sha256
from cardiodyn.storage.json_files import read_json, write_json

Entry = dict[str, Any]


def entry(folder: Path, release: str, record: str, files: dict[str, int | None]) -> Entry:
    """Note a record in ``folder/release``; ``files`` gives leading bytes by name, or ``None``."""
    checksums = {
        f"{release}/{name}": checksum(folder / release / name, leading)
        for name, leading in files.items()
    }
    return {"record": str(folder / release / record), "files": checksums}


def checksum(file: Path, leading: int | None) -> dict[str, object]:
    size = leading or file.stat().st_size
    return {"bytes": size, "whole": leading is None, "sha256": sha256(file, leading)}


def write_receipt(path: str, entries: dict[str, Entry], single: bool = False) -> None:
    if single:
        (only,) = entries.values()
        write_json(path, only)
    else:
        write_json(path, {"records": entries})


def read_entries(path: str) -> dict[str, Entry]:
    """The entries of a batch's receipt, by the record's key."""
    return read_json(path)["records"]
