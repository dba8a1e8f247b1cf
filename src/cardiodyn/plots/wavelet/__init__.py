"""The wavelet study's figures. Numbers 1 to 7 are the paper's."""

from cardiodyn.plots.wavelet.galleries import fig3_attractors, fig4_transforms, fig6_lag_plots
from cardiodyn.plots.wavelet.groups import fig7_axes, fig8_held_out, fig9_joint
from cardiodyn.plots.wavelet.parameters import fig1_surrogates, fig2_delays, fig5_lags

__all__ = [
    "fig1_surrogates",
    "fig2_delays",
    "fig3_attractors",
    "fig4_transforms",
    "fig5_lags",
    "fig6_lag_plots",
    "fig7_axes",
    "fig8_held_out",
    "fig9_joint",
]
