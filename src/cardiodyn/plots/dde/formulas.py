"""DDEs in Matplotlib's formula syntax."""

import re

import pandas as pd

# For the caption of a figure that has a ``formula``, or ``terms``.
SUBSCRIPTS = "a subscript of x is its delay in ms"
TWO_DELAYS = "x1 and x2 are the signal at its two delays"


def formula(row: pd.Series) -> str:
    """The ``equation`` of a row of Table IV, made short."""
    text = re.sub(r"x\(t - (\S+) ms\)", r"x_{\1}", row.equation)
    return "$" + re.sub(r"a(\d)", r"a_\1", text).replace("dx/dt", r"\dot x") + "$"


def terms(text: str) -> str:
    """Such as ``x1, x2^2``."""
    return "$" + text.replace("x", "x_").replace(", ", r",\ ") + "$"
