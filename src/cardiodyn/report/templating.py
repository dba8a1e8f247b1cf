"""The pages' templates, in which every value is escaped."""

import re
from collections.abc import Callable

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup, escape

from cardiodyn.report.outline import TEMPLATES


def template(name: str, **tests: Callable[..., bool]) -> Template:
    """``tests`` are functions that the template may use after `is`."""
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"prose": _prose, "duration": _duration, "grouped": "{:,.0f}".format}
    environment.tests |= tests
    return environment.get_template(name)


def _prose(text: str) -> Markup:
    """Text from a study's list, in which backticks mark a name."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.1f} s"
    return f"{seconds / 60:.1f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"
