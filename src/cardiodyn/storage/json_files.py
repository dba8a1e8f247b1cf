"""Stored JSON documents, and the version that every stored format carries."""

import json
from pathlib import Path
from typing import Any

from cardiodyn.errors import InputError
from cardiodyn.storage.atomic import replacing

FORMAT_VERSION = 1


def damaged(path: str | Path, cause: object) -> InputError:
    return InputError(
        f"{path}: is missing or damaged ({cause}). Delete it and run again, which rebuilds it."
    )


def check_version(path: str | Path, version: object, latest: int = FORMAT_VERSION) -> None:
    if not isinstance(version, int):
        raise damaged(path, "it states no format version")
    if version > latest:
        raise InputError(f"{path}: is in format {version}. Upgrade cardiodyn to read it.")


def write_json(path: str | Path, content: dict[str, Any]) -> None:
    text = json.dumps({"format_version": FORMAT_VERSION, **content}, indent=1, ensure_ascii=False)
    with replacing(path) as temporary:
        temporary.write_text(text + "\n", encoding="utf-8")


def read_json(path: str | Path) -> dict[str, Any]:
    try:
        content = dict(json.loads(Path(path).read_text(encoding="utf-8")))
    except (OSError, TypeError, ValueError) as error:
        raise damaged(path, error) from error
    check_version(path, content.pop("format_version", None))
    return content
