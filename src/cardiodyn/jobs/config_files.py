"""Faults in how a user gives settings, which Snakemake passes over or blames on something else."""

import argparse
import codecs
import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, cast

import yaml

from cardiodyn.errors import InputError
from cardiodyn.jobs.layout import ROOT
from cardiodyn.jobs.settings import read_yaml

_BACKSLASH = "a backslash in double quotes starts an escape. Put a Windows path in single quotes."
# What double quotes make of the \n and \t in "C:\new\table.tsv", and of YAML's other escapes.
_ESCAPED = re.compile(r"[\x00-\x1f\x85\u2028\u2029]")


def is_place(key: str) -> bool:
    """Whether a setting of this name says where to find files that are only read."""
    return key in ("source", "style") or key.endswith(("cohort", "cohorts"))


def config_options(words: Sequence[str]) -> tuple[list[list[str]], list[list[str]]]:
    """The words after each ``--config``, and those after each ``--configfile``, however spelt."""
    parser = argparse.ArgumentParser(prog="cardiodyn run", add_help=False)
    parser.add_argument("--config", "-C", action="append", nargs="*", default=[])
    parser.add_argument("--configfile", "--configfiles", action="append", nargs="+", default=[])
    found, _ = parser.parse_known_args([_apart_from_other_options(word) for word in words])
    return found.config, found.configfile


def _apart_from_other_options(word: str) -> str:
    """The word as a parser must see it that knows no other option of Snakemake's."""
    if word.startswith("--") and not word.startswith("--config"):
        # With a space in its value, an unknown option would pass for one more setting.
        return word.partition("=")[0]
    # -C may close a run of flags, as in -nC.
    return re.sub(r"^-[fFknpt]+C", "-C", word)


def dropped_options(command: Sequence[str]) -> str:
    """A warning if this is a command of plain Snakemake that loses settings, or else nothing."""
    # The program is bin/snakemake or snakemake/__main__.py.
    if "snakemake" not in Path(command[0]).parts[-2:]:
        return ""
    dropped = [
        word for groups in config_options(command[1:]) for group in groups[:-1] for word in group
    ]
    if not dropped:
        return ""
    return (
        f"Warning: Snakemake keeps only the last --config and the last --configfile, so it ignores "
        f"{' '.join(dropped)}. Give each option once, with all its values, or use `cardiodyn run`."
    )


def check_config_file(path: Path) -> None:
    """Refuse a file that cannot be read, or whose settings would not arrive as they are written."""
    if path.is_fifo():
        # It can be read only once.
        return
    root = _parsed(path, _text(path))
    if not isinstance(root, yaml.MappingNode):
        raise InputError(
            f"{path}: holds no settings. Write them as in config.yaml, such as `seed: 7`, or leave "
            "the file out."
        )
    if any(key.value == "__use_yte__" for key, _ in root.value):
        # The keys of a template are code.
        return
    faults = _faults(root, read_yaml(ROOT / "config.yaml"), "")
    if lines := [f"{path}, line {line}: {fault}" for line, fault in faults]:
        raise InputError("\n".join(lines))


def _text(path: Path) -> str:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({error.strerror}). Give --configfile the path of a YAML "
            "file, from the folder that you are in, and name targets before it."
        ) from None
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in content:
        raise InputError(f"{path}: is in UTF-16, or is no text. Save it as plain text in UTF-8.")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise InputError(
            f"{path}, line {line}: is not in UTF-8, but perhaps in Windows-1252. Save it as UTF-8."
        ) from None


def _parsed(path: Path, text: str) -> yaml.Node | None:
    """The file as YAML's nodes, which keep their lines, and both keys of one name."""
    if _is_json(text):
        # JSON is YAML too, but for its tabs.
        text = text.replace("\t", " ")
    try:
        return yaml.compose(text, yaml.SafeLoader)
    except yaml.reader.ReaderError as error:
        line = text[: error.position].count("\n") + 1
        raise InputError(f"{path}, line {line}: has a control character. Delete it.") from None
    except yaml.MarkedYAMLError as error:
        mark = cast(yaml.Mark, error.problem_mark)
        if text[mark.index :].startswith("\t"):
            fault = "has a tab, which YAML does not allow there. Use spaces."
        elif "escape" in str(error.problem):
            fault = _BACKSLASH
        else:
            fault = f"is not valid YAML ({error.problem}). Check indentation, quotes and brackets."
        raise InputError(f"{path}, line {mark.line + 1}: {fault}") from None


def _is_json(text: str) -> bool:
    try:
        json.loads(text)
    except ValueError:
        return False
    return True


def _faults(node: yaml.Node, default: Any, name: str) -> Iterator[tuple[int, str]]:
    """The line and cause of each fault in setting ``name``, which config.yaml gives ``default``."""
    line = node.start_mark.line + 1
    own_key = name.rpartition(".")[2]
    if isinstance(node, yaml.MappingNode):
        yield from _section_faults(node, default if isinstance(default, dict) else {}, name)
    elif isinstance(node, yaml.SequenceNode):
        for item in node.value:
            yield from _faults(item, None, name)
    elif node.value == "" and isinstance(default, dict):
        yield line, f"the section '{name}' is empty. Indent its settings under it, or delete it."
    elif (is_place(own_key) or own_key.endswith("_dir")) and _ESCAPED.search(node.value):
        yield line, _BACKSLASH


def _section_faults(
    section: yaml.MappingNode, defaults: dict[str, Any], name: str
) -> Iterator[tuple[int, str]]:
    first_lines: dict[str, int] = {}
    for key_node, value in section.value:
        key, line = str(key_node.value), key_node.start_mark.line + 1
        setting = f"{name}.{key}" if name else key
        # YAML's << takes in another section, and may do so more than once.
        if key in first_lines and key != "<<":
            yield line, f"'{setting}' also stands on line {first_lines[key]}. Join the two."
        if "." in key:
            nested = key.replace(".", ": {") + ": ..." + "}" * key.count(".")
            yield line, f"a file cannot name a setting with dots, as '{key}'. Write `{nested}`."
        first_lines[key] = line
        yield from _faults(value, defaults.get(key), setting)
