"""The features of one given DDE."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from cardiodyn.arguments import as_floats
from cardiodyn.array_types import Floats
from cardiodyn.dde.single import fit
from cardiodyn.estimators.windows import as_windows


class DDEFeatures(TransformerMixin, BaseEstimator):
    """Each lead's coefficients and error under one DDE; see :func:`cardiodyn.dde.fit`.

    Nothing is learned. A lead that is flat or missing gives NaN.

    Parameters
    ----------
    terms : sequence of int
        The model's terms, numbered 1 to 9 as in :mod:`cardiodyn.dde`.
    delays : sequence of int
        The delays of x1 and x2, in samples. One is enough if no term uses x2.

    Attributes
    ----------
    n_leads_ : int
        The leads in a window. Later windows must have as many, but may have any length.
    n_features_in_ : int
        The length of the second axis of ``X``, as elsewhere in scikit-learn.

    Raises
    ------
    InputError
        If ``X`` is neither (windows, samples) nor (windows, leads, samples), or its leads or its
        length do not suit.

    References
    ----------
    Lainscsek and Sejnowski, "Electrocardiogram classification using delay differential
    equations", Chaos 23:023132 (2013), doi:10.1063/1.4811544.

    Examples
    --------
    >>> windows = np.random.default_rng(0).normal(size=(5, 2, 500))
    >>> features = DDEFeatures(terms=(1, 4, 6), delays=(12, 18))
    >>> features.fit_transform(windows).shape
    (5, 8)
    >>> features.get_feature_names_out()[:4].tolist()
    ['lead1_a1', 'lead1_a4', 'lead1_a6', 'lead1_error']
    """

    def __init__(self, terms: Sequence[int] = (1, 4, 6), delays: Sequence[int] = (12, 18)) -> None:
        self.terms = terms
        self.delays = delays

    def fit(self, X: ArrayLike, y: object = None) -> Self:
        X = as_floats("X", X)
        self.n_leads_ = as_windows(X).shape[1]
        self.n_features_in_ = X.shape[1]
        return self

    def transform(self, X: ArrayLike) -> Floats:
        check_is_fitted(self)
        windows = as_windows(X, self.n_leads_)
        fits = [fit(lead, self.terms, self.delays) for window in windows for lead in window]
        return np.reshape([[*one.coefficients, one.error] for one in fits], (len(windows), -1))

    def get_feature_names_out(self, input_features: object = None) -> NDArray[np.object_]:
        check_is_fitted(self)
        return feature_names(self.terms, self.n_leads_)


def feature_names(terms: Sequence[int], n_leads: int) -> NDArray[np.object_]:
    names = [*(f"a{term}" for term in terms), "error"]
    leads = range(1, n_leads + 1)
    return np.array([f"lead{lead}_{name}" for lead in leads for name in names], dtype=object)
