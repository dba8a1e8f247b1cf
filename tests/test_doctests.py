"""Every example in the package's docstrings runs, and prints what it says."""

import doctest
from importlib import import_module

import pytest

from cardiodyn.jobs.layout import PACKAGE

# Chosen by their text, as some other modules need an optional library to be imported.
WITH_EXAMPLES = [
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(PACKAGE.rglob("*.py"))
    if b">>> " in path.read_bytes()
]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_examples_of_a_module(name):
    failed, attempted = doctest.testmod(import_module(name), optionflags=doctest.ELLIPSIS)
    assert attempted > 0
    assert failed == 0
