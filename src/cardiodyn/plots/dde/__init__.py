"""The figures of the DDE study."""

from cardiodyn.plots.dde.classifiers import coefficients, fig4_distances, fig5_roc
from cardiodyn.plots.dde.harmonics import fig1_frequencies, fig2_noise, fig3_couplings
from cardiodyn.plots.dde.onsets import onsets
from cardiodyn.plots.dde.search import delay_maps, model_ranking

__all__ = [
    "coefficients",
    "delay_maps",
    "fig1_frequencies",
    "fig2_noise",
    "fig3_couplings",
    "fig4_distances",
    "fig5_roc",
    "model_ranking",
    "onsets",
]
