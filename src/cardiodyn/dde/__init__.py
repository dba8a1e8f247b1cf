"""Delay differential equation (DDE) models, after Lainscsek and Sejnowski, Chaos 23:023132 (2013).

The nine terms of their Eq. 15, with x1 = x(t - delay 1) and x2 = x(t - delay 2)::

    1: x1      2: x2
    3: x1^2    4: x1 x2      5: x2^2
    6: x1^3    7: x1^2 x2    8: x1 x2^2    9: x2^3
"""

from cardiodyn.dde.single import Fit, fit
from cardiodyn.dde.time_course import TimeCourse, sliding
from cardiodyn.dde.two_leads import Coupling, coupling

__all__ = ["Coupling", "Fit", "TimeCourse", "coupling", "fit", "sliding"]
