"""The exhaustive search for a DDE, and its classifier."""

import warnings
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin, TransformerMixin
from sklearn.utils import check_random_state
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_consistent_length, check_is_fitted, column_or_1d

from cardiodyn.arguments import as_floats, refuse_missing
from cardiodyn.array_types import Floats, Mask
from cardiodyn.dde.blocks import block_moments, delay_blocks
from cardiodyn.dde.derivative import REACH
from cardiodyn.dde.ensemble import spread_members
from cardiodyn.dde.features import own_columns, window_features
from cardiodyn.dde.models import Candidate, model_numbers
from cardiodyn.dde.search import Search, merge
from cardiodyn.errors import InputError
from cardiodyn.estimators.single import feature_names
from cardiodyn.estimators.windows import as_windows
from cardiodyn.evaluation import least_squares
from cardiodyn.evaluation.splits import TEST, TRAIN, Roles, balanced_splits


class DDESearch(ClassifierMixin, TransformerMixin, BaseEstimator):
    """Search every model and pair of delays, then classify by least squares on the winner.

    ``fit`` needs ``groups``, the person of each window: candidates are scored on people left out of
    training. A person may have windows of several classes, and is still never on both sides of a
    split. ``transform`` gives the winner's features.

    A window that is flat or mostly missing is left out of ``fit``. Later it gets NaN features, and
    the classes' shares of the training windows as its scores. Both come with a warning.

    Parameters
    ----------
    models : {"paper", "all"}
        The paper's 55 models, or all 69 distinct ones of up to three terms.
    max_delay : int
        Delays run from 1 to this many samples, which may be 2 to 200.
    criterion : {"mean", "minimum"}
        Which summary of the splits' kappas to maximise. Ties go to the lowest model and delays.
    n_splits : int
        Random splits of the people, in which each person is tested equally often.
    train_share : float
        The share of each class's people that a split trains on.
    random_state : int, RandomState or None
        Seeds the splits.
    ensemble_size : int
        Average the scores of this many candidates, each with its own classifier; 1 to 200. The
        default is the paper's single winner. Each further member is the best candidate that has
        another model, and delays over 2 samples away, while there is one. Fix the size in advance,
        or tune it by person. ``transform`` still gives the winner's features alone.

    Attributes
    ----------
    terms_, delays_ : tuple of int
        The winner.
    members_ : list of (terms, delays)
        The ensemble, with the winner first.
    best_score_ : float
        The winner's kappa after selection, which is optimistic. For a held-out one, cross-validate
        the estimator by person.
    classes_ : ndarray
        The labels, in the order of the scores.
    n_leads_ : int
        The leads in a window. Later windows must have as many, but may have any length.
    n_features_in_ : int
        The length of the second axis of ``X``, as elsewhere in scikit-learn.

    Raises
    ------
    InputError
        If a parameter is out of range, ``groups`` is missing, a class has fewer than two people,
        no split has every class on both sides, or the windows are too short for ``max_delay``.

    References
    ----------
    Lainscsek and Sejnowski, "Electrocardiogram classification using delay differential
    equations", Chaos 23:023132 (2013), doi:10.1063/1.4811544, Sec. III.

    Examples
    --------
    Twelve simulated people, each with one window of a slow or a fast tone in noise:

    >>> rng = np.random.default_rng(0)
    >>> labels = np.repeat(["fast", "slow"], 6)
    >>> radians_per_sample = np.where(labels == "fast", 0.3, 0.1)[:, None]
    >>> windows = np.sin(radians_per_sample * np.arange(500)) + rng.normal(0, 0.1, (12, 500))
    >>> search = DDESearch(max_delay=4, n_splits=6, random_state=0)
    >>> search.fit(windows, labels, groups=np.arange(12)).best_score_
    1.0
    >>> search.predict(windows[[0, -1]]).tolist()
    ['fast', 'slow']
    >>> search = search.set_params(ensemble_size=3).fit(windows, labels, groups=np.arange(12))
    >>> len(search.members_)
    3
    """

    # With metadata routing on, `groups` arrives without being asked for.
    __metadata_request__fit: ClassVar[dict[str, bool]] = {"groups": True}

    def __init__(
        self,
        *,
        models: str = "paper",
        max_delay: int = 50,
        criterion: str = "mean",
        n_splits: int = 300,
        train_share: float = 2 / 3,
        random_state: Any = None,
        ensemble_size: int = 1,
    ) -> None:
        self.models = models
        self.max_delay = max_delay
        self.criterion = criterion
        self.n_splits = n_splits
        self.train_share = train_share
        self.random_state = random_state
        self.ensemble_size = ensemble_size

    def fit(self, X: ArrayLike, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        self._check_parameters()
        if groups is None:
            raise InputError(
                "DDESearch splits by person: pass `groups` to fit, one for each window. "
                "Inside a grid search, a pipeline or cross-validation, turn on metadata routing "
                "with sklearn.set_config(enable_metadata_routing=True), so that it arrives here."
            )
        refuse_missing("y", y)
        refuse_missing("groups", groups)
        X = as_floats("X", X)
        windows = as_windows(X)
        y = column_or_1d(y)
        groups = column_or_1d(groups)
        check_consistent_length(windows, y, groups)
        check_classification_targets(y)
        self.n_leads_ = windows.shape[1]
        self.n_features_in_ = X.shape[1]
        self.classes_, targets = np.unique(y, return_inverse=True)
        usable = np.flatnonzero(np.isfinite(self._features(windows, [Candidate(1, 1, 1)])[0][:, 0]))
        person = np.unique(np.asarray(groups)[usable], return_inverse=True)[1]
        order = np.lexsort((targets[usable], person))
        usable, person = usable[order], person[order]
        targets = targets[usable]
        # The search takes one class for each of its people, so it gets each (person, class) as one.
        units, counts = np.unique(np.column_stack([person, targets]), axis=0, return_counts=True)
        person_of_unit, classes = units.T
        has_class = np.zeros((len(np.unique(person)), len(self.classes_)), dtype=bool)
        has_class[person_of_unit, classes] = True

        rng = np.random.default_rng(check_random_state(self.random_state).randint(2**31 - 1))
        splits = _splits(has_class, int(self.n_splits), self.train_share, rng)[:, person_of_unit]
        max_delay = int(self.max_delay)
        moments = block_moments((windows[w] for w in usable), self.n_leads_, max_delay)
        models = model_numbers(self.models)
        search = Search(models, moments.single, counts, classes, [splits], first_task_only=True)
        scores = merge(map(search.score, delay_blocks(max_delay), moments.joint))
        kappas = getattr(scores, self.criterion)[:, 0, 0]

        places = spread_members(scores.candidates, kappas, int(self.ensemble_size))
        self._members = [Candidate(*row) for row in scores.candidates[places].tolist()]
        self.members_ = [(member.terms, member.delays) for member in self._members]
        self.terms_, self.delays_ = self.members_[0]
        self.best_score_ = float(kappas.max())
        self._weights = [
            least_squares.train(features, targets, len(self.classes_))
            for features in self._features(windows[usable], self._members)
        ]
        self._shares = np.bincount(targets) / len(targets)
        return self

    def transform(self, X: ArrayLike) -> Floats:
        check_is_fitted(self, "terms_")
        return self._features(as_windows(X, self.n_leads_), self._members[:1])[0]

    def get_feature_names_out(self, input_features: object = None) -> NDArray[np.object_]:
        check_is_fitted(self, "terms_")
        return feature_names(self.terms_, self.n_leads_)

    def decision_function(self, X: ArrayLike) -> Floats:
        """A score for each class; for two classes, the second's less the first's."""
        scores = self._scores(X)
        return scores[:, 1] - scores[:, 0] if len(self.classes_) == 2 else scores

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        scores = self._scores(X)
        return self.classes_[scores.argmax(axis=1)]

    def _scores(self, X: ArrayLike) -> Floats:
        check_is_fitted(self, "terms_")
        features = self._features(as_windows(X, self.n_leads_), self._members)
        scores = np.mean(list(map(least_squares.outputs, self._weights, features)), axis=0)
        return np.where(np.isnan(scores), self._shares, scores)

    def _features(self, windows: Floats, chosen: list[Candidate]) -> list[Floats]:
        max_delay = int(self.max_delay)
        if windows.shape[2] < (needed := 2 * (max_delay + 2 * REACH + 10)):
            raise InputError(
                f"X has {windows.shape[2]} samples a window; the search needs {needed}."
            )
        features = np.full((len(windows), len(chosen), self.n_leads_, 4), np.nan)
        for index, window in enumerate(windows):
            if (values := window_features(window, chosen, max_delay)) is not None:
                features[index] = values
        if unusable := np.isnan(features[:, 0, 0, 0]).sum():
            message = f"{unusable} of {len(windows)} windows are flat or mostly missing"
            warnings.warn(message, stacklevel=3)
        return [own_columns(features[:, index], one) for index, one in enumerate(chosen)]

    def _check_parameters(self) -> None:
        whole = int | np.integer
        for name, sound, allowed in (
            ("models", self.models in ("paper", "all"), "'paper' or 'all'"),
            ("criterion", self.criterion in ("mean", "minimum"), "'mean' or 'minimum'"),
            (
                "max_delay",
                isinstance(self.max_delay, whole) and 2 <= self.max_delay <= 200,
                "2 to 200",
            ),
            ("n_splits", isinstance(self.n_splits, whole) and self.n_splits >= 1, "1 or more"),
            ("train_share", 0 < self.train_share < 1, "between 0 and 1"),
            (
                "ensemble_size",
                isinstance(self.ensemble_size, whole) and 1 <= self.ensemble_size <= 200,
                "1 to 200",
            ),
        ):
            if not sound:
                raise InputError(f"{name} is {getattr(self, name)!r}; it must be {allowed}.")


def _splits(has_class: Mask, n_splits: int, train_share: float, rng: np.random.Generator) -> Roles:
    """Splits of whole people, with every class on both sides. ``has_class`` is (people, classes).

    People who have the same set of classes form a stratum.
    """
    if has_class.shape[1] < 2 or has_class.sum(axis=0).min() < 2:
        raise InputError("The search needs two classes or more, each with two people or more.")
    # Reversed, so that the strata of single classes come in the classes' order.
    strata = np.unique(has_class[:, ::-1], axis=0, return_inverse=True)[1]
    sizes = np.bincount(strata)
    alone = sizes[strata] == 1
    if not alone.any():
        return balanced_splits(strata, n_splits, train_share, rng)
    # One person cannot be split. Pooling such people may leave a class on one side, so draw spares.
    strata[alone] = len(sizes) if alone.sum() > 1 else sizes.argmax()
    roles = balanced_splits(strata, 20 * n_splits, train_share, rng)
    complete = (((roles == TRAIN) @ has_class) & ((roles == TEST) @ has_class)).all(axis=1)
    if not complete.any():
        raise InputError("No split of these people has every class on both sides. Add people.")
    return roles[complete][:n_splits]
