"""DDEs in Matplotlib's formula syntax."""

import re

import pandas as pd

# For the caption of a figure that has a ``formula``, or ``terms``.
SUBSCRIPTS = "a subscript of x is its delay in ms"
TWO_DELAYS = "x1 and x2 are the signal at its two delays"


def formula(row: pd.Series, terms_a_line: int = 3) -> str:
    """The ``equation`` of a row of Table IV, made short."""
    text = re.sub(r"x\(t - (\S+) ms\)", r"x_{\1}", row.equation)
    parts = re.sub(r"a(\d)", r"a_\1", text).replace("dx/dt", r"\dot x").split(" + ")
    lines = [" + ".join(parts[i : i + terms_a_line]) for i in range(0, len(parts), terms_a_line)]
    return "$" + "$\n$+\\,".join(lines) + "$"


def terms(text: str) -> str:
    """Such as ``x1, x2^2``."""
    return "$" + text.replace("x", "x_").replace(", ", r",\ ") + "$"
