"""The figures of the comparison."""

from cardiodyn.plots.compare.cohort import areas, calibration
from cardiodyn.plots.compare.controls import af_rhythm, controls, window_length
from cardiodyn.plots.compare.ensembles import ensemble
from cardiodyn.plots.compare.scores import against_baseline, all_tasks, headline, optimism

__all__ = [
    "af_rhythm",
    "against_baseline",
    "all_tasks",
    "areas",
    "calibration",
    "controls",
    "ensemble",
    "headline",
    "optimism",
    "window_length",
]
