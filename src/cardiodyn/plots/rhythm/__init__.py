"""The figures of the rhythm study."""

from cardiodyn.plots.rhythm.calls import confusion, examples, roc_calibration
from cardiodyn.plots.rhythm.methods import added, ensemble, learning_curve, methods, within_person

__all__ = [
    "added",
    "confusion",
    "ensemble",
    "examples",
    "learning_curve",
    "methods",
    "roc_calibration",
    "within_person",
]
