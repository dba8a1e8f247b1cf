"""A digest of the package code that a script uses, so that its rule reruns when that changes."""

import hashlib
import re
from functools import cache
from pathlib import Path

from cardiodyn.jobs.layout import PACKAGE, ROOT

_IMPORT = re.compile(r"^\s*from cardiodyn((?:\.\w+)*) import (\([^)]*\)|.*)", re.MULTILINE)


def code(script: str) -> str:
    """The digest of ``scripts/<script>.py`` and of every module that it imports, at any depth."""
    return digest(ROOT / "scripts" / f"{script}.py")


@cache
def digest(start: Path) -> str:
    """The digest of one file and the package modules that it imports, at any depth."""
    reached, waiting = set(), [start]
    while waiting:
        if (file := waiting.pop()) not in reached:
            reached.add(file)
            waiting += _imports(file)
    # Sorted by content, so that moving the project changes nothing.
    texts = sorted(_text(file) for file in reached)
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:16]


@cache
def _text(file: Path) -> str:
    return file.read_text(encoding="utf-8")


def _imports(file: Path) -> list[Path]:
    found = []
    for dotted, names in _IMPORT.findall(_text(file)):
        base = PACKAGE.joinpath(*dotted.split("."))
        for name in re.findall(r"(\w+)(?: as \w+)?", names):
            options = (base / f"{name}.py", base / name / "__init__.py", base / "__init__.py")
            found += [next((path for path in options if path.is_file()), base.with_suffix(".py"))]
    return [path for path in found if path.is_file()]
