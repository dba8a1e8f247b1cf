"""Every public name has a docstring in SciPy's form. test_public_names.py runs the examples."""

import dataclasses
import inspect
import re
from importlib import import_module

import pytest

PACKAGES = ("dde", "ode", "ordinal", "bispectrum", "wavelet", "estimators")
PUBLIC = {
    f"{package}.{name}": getattr(module, name)
    for package in PACKAGES
    for module in [import_module(f"cardiodyn.{package}")]
    for name in module.__all__
}
each_public_name = pytest.mark.parametrize("public", PUBLIC.values(), ids=PUBLIC)


def sections(public):
    """The text under each underlined heading of the object's own docstring."""
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}$", inspect.cleandoc(public.__doc__), flags=re.M)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def described_names(section):
    """The names of the entries `a, b : type` that have an indented description under them."""
    entries = re.findall(r"^(\w[\w, ]*) : .+\n {4}\S", section, flags=re.M)
    return [name for entry in entries for name in entry.split(", ")]


@each_public_name
def test_the_sections_are_there(public):
    if dataclasses.is_dataclass(public):
        needed = {"Attributes"}
    elif inspect.isclass(public):
        needed = {"Parameters", "References", "Examples"}
    else:
        needed = {"Parameters", "Returns", "Raises", "References", "Examples"}
    found = {heading: text for heading, text in sections(public).items() if text.strip()}
    assert needed <= set(found)
    if "Examples" in needed:
        assert ">>> " in found["Examples"]


@each_public_name
def test_each_argument_is_described_in_order(public):
    heading = "Attributes" if dataclasses.is_dataclass(public) else "Parameters"
    described = described_names(sections(public).get(heading, ""))
    assert described == list(inspect.signature(public).parameters)
