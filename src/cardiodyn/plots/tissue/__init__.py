"""The tissue study's figures."""

from cardiodyn.plots.tissue.entropies import electrodes, noise, separations, views
from cardiodyn.plots.tissue.learning import estimates, forecasts
from cardiodyn.plots.tissue.runs import chaos, scroll_waves

__all__ = [
    "chaos",
    "electrodes",
    "estimates",
    "forecasts",
    "noise",
    "scroll_waves",
    "separations",
    "views",
]
