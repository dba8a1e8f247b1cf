"""Receipts: the small files that tell a job where a record is, and what its checksums were.

Snakemake deletes a rule's outputs before it reruns the rule. The downloads therefore live outside
``results/``, and a fetch rule's output is only the receipt.
"""

from pathlib import Path

from cardiodyn.records.download import sha256
from cardiodyn.storage.json_files import write_json


def write_receipt(
    path: str, folder: Path, release: str, record: str, files: dict[str, int | None], **how: object
) -> None:
    """Note a record in ``folder/release``; ``files`` gives leading bytes by name, or ``None``."""
    checksums = {f"{release}/{n}": checksum(folder / release / n, files[n]) for n in files}
    write_json(path, {"record": str(folder / release / record), **how, "files": checksums})


def checksum(file: Path, leading: int | None) -> dict[str, object]:
    size = leading or file.stat().st_size
    return {"bytes": size, "whole": leading is None, "sha256": sha256(file, leading)}
