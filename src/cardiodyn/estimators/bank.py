"""The bank of random DDEs, as a transformer."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from joblib import Parallel, delayed
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import issparse
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags, check_random_state, gen_batches
from sklearn.utils.validation import check_array, check_is_fitted

from cardiodyn.arguments import as_floats
from cardiodyn.dde.bank import MAX_DELAY_S, N_DDES, bank_features, check_rate, draw_bank
from cardiodyn.errors import InputError
from cardiodyn.estimators.windows import with_lead_axis

# A thread takes up to this many samples at a time.
_BATCH_SAMPLES = 2_000_000


class DDEBank(TransformerMixin, BaseEstimator):
    """Describe each window by the coefficients and errors of many random DDEs.

    ``fit`` draws the DDEs, and learns nothing from ``X`` but its number of leads. The features have
    long tails, so follow them with a ``QuantileTransformer``, and then a linear classifier with a
    strong penalty. They are in single precision.

    A missing (NaN) sample costs the rows of a fit that touch it. A flat or missing lead gives NaN
    in the features that use it.

    Parameters
    ----------
    fs_hz : float
        The windows' sampling rate. They are resampled to 100 Hz, so a bank suits any rate.
    n_ddes : int
        Each DDE gives four features. With one seed, a smaller bank is the start of a larger one.
    max_delay_s : float
        The longest delay, from 0.01 to 2 s. The default spans a beat; 2 s spans an RR interval.
    use_size : bool
        Whether the signal's size counts, in which case it must be in mV. Turn it off for
        uncalibrated recordings, and where the classes differ in recorder.
    random_state : int, RandomState or None
        Seeds the DDEs.
    n_jobs : int or None
        The number of threads, or -1 for all cores. It changes no result.

    Attributes
    ----------
    n_leads_ : int
        The leads in a window. Later windows must have as many, but may have any length.
    n_features_in_ : int
        The length of the second axis of ``X``, as elsewhere in scikit-learn.

    Raises
    ------
    InputError
        If a parameter is out of range, ``X`` is neither (windows, samples) nor (windows, leads,
        samples), or its leads or its length do not suit.

    References
    ----------
    Lainscsek and Sejnowski, "Electrocardiogram classification using delay differential
    equations", Chaos 23:023132 (2013), doi:10.1063/1.4811544, for the form of each DDE.

    Examples
    --------
    >>> windows = np.random.default_rng(0).normal(size=(5, 2, 2500))
    >>> bank = DDEBank(250, n_ddes=100, random_state=0)
    >>> bank.fit_transform(windows).shape
    (5, 402)
    >>> bank.get_feature_names_out()[:6].tolist()
    ['lead1_gain', 'lead2_gain', 'dde1_a1', 'dde1_a2', 'dde1_a3', 'dde1_error']
    >>> bank.equations(["II", "V1"])["lead2_gain"]
    'log of the deviation of V1 in mV'
    """

    def __init__(
        self,
        fs_hz: float,
        *,
        n_ddes: int = N_DDES,
        max_delay_s: float = MAX_DELAY_S,
        use_size: bool = True,
        random_state: Any = None,
        n_jobs: int | None = None,
    ) -> None:
        self.fs_hz = fs_hz
        self.n_ddes = n_ddes
        self.max_delay_s = max_delay_s
        self.use_size = use_size
        self.random_state = random_state
        self.n_jobs = n_jobs

    def fit(self, X: ArrayLike, y: object = None) -> Self:
        check_rate(self.fs_hz)
        if not isinstance(self.use_size, bool | np.bool_):
            raise InputError(f"use_size is {self.use_size!r}; it must be True or False.")
        X = _as_numbers(X)
        self.n_leads_ = with_lead_axis(X).shape[1]
        self.n_features_in_ = X.shape[1]
        self._bank = draw_bank(
            self.n_leads_,
            np.random.default_rng(check_random_state(self.random_state).randint(2**31 - 1)),
            n_ddes=self.n_ddes,
            max_delay_s=self.max_delay_s,
            use_size=bool(self.use_size),
        )
        return self

    def transform(self, X: ArrayLike) -> NDArray[np.float32]:
        check_is_fitted(self, "_bank")
        check_rate(self.fs_hz)
        windows = with_lead_axis(_as_numbers(X), self.n_leads_)
        length_s, needed_s = windows.shape[2] / float(self.fs_hz), self._bank.shortest_window_s
        if length_s < needed_s:
            raise InputError(
                f"X has {length_s:.3g} s a window; this bank needs {needed_s:g} s. "
                "Put time along the last axis, or lower max_delay_s."
            )
        features = np.empty((len(windows), len(self._bank.feature_names())), np.float32)

        def fill(batch: slice) -> None:
            features[batch] = bank_features(self._bank, windows[batch], self.fs_hz)

        # A bound on the windows too, or a batch of short ones would hold many features.
        size = int(np.clip(_BATCH_SAMPLES // windows[0].size, 1, 64))
        threads = Parallel(self.n_jobs, require="sharedmem")
        threads(delayed(fill)(batch) for batch in gen_batches(len(windows), size))
        return features

    def get_feature_names_out(self, input_features: object = None) -> NDArray[np.object_]:
        check_is_fitted(self, "_bank")
        return np.array(self._bank.feature_names(), dtype=object)

    def equations(self, lead_names: Sequence[str] | None = None) -> dict[str, str]:
        """Each feature's equation as text, by the feature's name."""
        check_is_fitted(self, "_bank")
        return self._bank.equations(lead_names)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.three_d_array = True
        tags.transformer_tags.preserves_dtype = ["float32"]
        return tags


def _as_numbers(X: ArrayLike) -> NDArray[Any]:
    """An array of real numbers stays as it is: a copy in double precision may not fit in memory."""
    is_plain = isinstance(X, np.ndarray) and X.dtype.kind in "fiuc" and not np.ma.isMaskedArray(X)
    given = X if is_plain or issparse(X) else as_floats("X", X)
    try:
        return check_array(given, allow_nd=True, ensure_all_finite=False)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"Give X as (windows, samples) or (windows, leads, samples). {error}"
        ) from None
