"""scikit-learn estimators.

Those of the DDE take windows of one rate, as (windows, samples) or (windows, leads, samples).
"""

from cardiodyn.bispectrum.elm import ExtremeLearningMachine
from cardiodyn.estimators.bank import DDEBank
from cardiodyn.estimators.search import DDESearch
from cardiodyn.estimators.single import DDEFeatures

__all__ = ["DDEBank", "DDEFeatures", "DDESearch", "ExtremeLearningMachine"]
