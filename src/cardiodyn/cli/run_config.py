"""Turn the settings that people type after ``--config`` into those that Snakemake takes."""

import json
import os
from pathlib import Path

import yaml

from cardiodyn.errors import InputError

_PATH_KEYS = ("cohort", "source")


def for_snakemake(words: list[str], directory: Path) -> list[str]:
    """The arguments of a run in ``directory``, with each setting rewritten and the rest kept."""
    rewritten = []
    among_settings = False
    for word in words:
        if word.startswith("--config="):
            word = "--config=" + _setting(word.removeprefix("--config="), directory)
            among_settings = False
        elif word.startswith("-"):
            among_settings = word in ("--config", "-C")
        elif among_settings:
            word = _setting(word, directory)
        rewritten.append(word)
    return rewritten


def _setting(word: str, directory: Path) -> str:
    key, equals, text = word.partition("=")
    section, *inner_keys = key.split(".")
    if not equals or not section or "" in inner_keys:
        raise InputError(
            f"--config: '{word}' is not KEY=VALUE, such as seed=7 or dde.shards=3. "
            "Name targets before --config."
        )
    value = _parsed(text)
    if inner_keys:
        # Snakemake merges this with any other setting of the section.
        for inner_key in reversed(inner_keys):
            value = {inner_key: value}
        return f"{section}={json.dumps(value, ensure_ascii=False)}"
    if key == "source" and isinstance(value, list):
        places = [_from_here(item, directory) if isinstance(item, str) else item for item in value]
        return f"{key}={json.dumps(places, ensure_ascii=False)}"
    if key in _PATH_KEYS:
        return f"{key}={_from_here(text, directory)}"
    return word


def _parsed(text: str) -> object:
    """A value as Snakemake reads nested ones: all text, which the config's schema later types."""
    try:
        return yaml.load(text or "null", yaml.BaseLoader)
    except yaml.YAMLError:
        return text


def _from_here(place: str, directory: Path) -> str:
    """Snakemake starts paths from its directory, but people type them from where they are."""
    if place and not Path(place).is_absolute() and Path(place).exists():
        return os.path.relpath(Path(place).resolve(), directory.resolve())
    return place
