"""A bank of random DDEs, whose fits describe a waveform. docs/bank.md gives the method."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from itertools import combinations
from numbers import Real
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from cardiodyn.arguments import as_count, as_floats
from cardiodyn.array_types import Integers
from cardiodyn.dde.kernels.bank_fits import (
    FEWEST_ROWS,
    FS_HZ,
    ROWS_PER_LEAD,
    SPANS,
    STEP,
    VIEWS,
    Singles,
    fit_all,
    remove_baseline,
)
from cardiodyn.dde.models import POWERS
from cardiodyn.errors import InputError
from cardiodyn.signals.resampling import resample

N_DDES = 1200
MAX_DELAY_S = 0.45
LONGEST_DELAY_S = 2.0
SPANS_S = tuple(span / FS_HZ for span in SPANS)
# The powers of three signals in each term: the paper's nine terms, and x3 for a linear DDE.
TERMS = {term: (*powers, 0) for term, powers in POWERS.items()} | {10: (0, 0, 1)}
LINEAR_TERMS = (1, 2, 10)

_MODELS = list(combinations(POWERS, 3))
_OTHER_LEAD_SHARE = 0.3
_FUTURE_SHARE = 1 / 3
_OUTPUTS = ("a1", "a2", "a3", "error")


@dataclass(frozen=True)
class DDE:
    """One equation: the derivative of a lead, as a sum of three terms.

    Attributes
    ----------
    target : int
        The lead whose derivative is explained, from 0.
    view : str
        One of ``VIEWS``: the function through which the DDE sees every lead.
    span_s : float
        One of ``SPANS_S``. The derivative is the mean slope over the last ``span_s``.
    leads, delays_s : tuple
        The lead and the delay of each of the signals x1, x2 and x3. A negative delay looks ahead.
    terms : tuple of int
        Three keys of ``TERMS``.
    """

    target: int
    view: str
    span_s: float
    leads: tuple[int, ...]
    delays_s: tuple[float, ...]
    terms: tuple[int, ...]

    def factors(self, term: int) -> list[tuple[int, int, int]]:
        """The lead, the delay in samples and the power of each of a term's one or two factors."""
        signals = zip(self.leads, self.delays_s, TERMS[term], strict=True)
        return [(lead, round(delay_s * FS_HZ), power) for lead, delay_s, power in signals if power]

    def reach(self) -> tuple[int, int]:
        """How many samples the equation looks back, and how many ahead."""
        delays = [delay for term in self.terms for _, delay, _ in self.factors(term)]
        return max(round(self.span_s * FS_HZ), *delays), -min(0, *delays)

    def equation(self, lead_names: Sequence[str]) -> str:
        def text(lead: int, delay: int, power: int) -> str:
            shift = f"{'-' if delay >= 0 else '+'} {abs(delay) * 1000 // FS_HZ} ms"
            return f"{lead_names[lead]}(t {shift})" + (f"^{power}" if power > 1 else "")

        terms = [" ".join(text(*factor) for factor in self.factors(term)) for term in self.terms]
        total = " + ".join(f"a{k} {term}" for k, term in enumerate(terms, start=1))
        about = f"{self.view} view, slope over {self.span_s * 1000:.0f} ms"
        return f"d{lead_names[self.target]}/dt = {total} [{about}]"


@dataclass(frozen=True)
class Bank:
    """DDEs as plain data. :func:`draw_bank` makes one, and :func:`bank_features` fits it.

    Attributes
    ----------
    n_leads : int
        The leads in a window.
    use_size : bool
        Whether the signal's size in mV counts. If so, the features start with each lead's gain.
    ddes : tuple of DDE
        Each gives four features: its three coefficients and its error.
    """

    n_leads: int
    use_size: bool
    ddes: tuple[DDE, ...]

    def __post_init__(self) -> None:
        as_count("n_leads", self.n_leads)
        if not isinstance(self.use_size, bool) or not self.ddes:
            raise InputError("A bank needs one DDE or more, and use_size must be true or false.")
        for number, dde in enumerate(self.ddes, start=1):
            if not _is_sound(dde, self.n_leads):
                raise InputError(f"DDE {number} of this bank is not valid: {dde}.")

    def first(self, n_ddes: int) -> Self:
        """A smaller bank, whose features are the first of this one's."""
        return replace(self, ddes=self.ddes[: as_count("n_ddes", n_ddes)])

    def feature_names(self) -> list[str]:
        """Such as ``lead1_gain``, ``dde1_a1`` and ``dde1_error``, in the features' order."""
        gains = [f"lead{lead + 1}_gain" for lead in range(self.n_leads) if self.use_size]
        return gains + [f"dde{k + 1}_{name}" for k in range(len(self.ddes)) for name in _OUTPUTS]

    def columns_of(self, place: int) -> range:
        """Where the features of the DDE at this place, from 0, stand among all."""
        first = (self.n_leads if self.use_size else 0) + len(_OUTPUTS) * place
        return range(first, first + len(_OUTPUTS))

    def equations(self, lead_names: Sequence[str] | None = None) -> dict[str, str]:
        """What each feature is, as text, by its name."""
        if lead_names is None:
            lead_names = [f"lead{lead + 1}" for lead in range(self.n_leads)]
        if len(lead_names) != self.n_leads:
            raise InputError(f"The bank has {self.n_leads} leads, not {len(lead_names)}.")
        texts = [f"log of the deviation of {lead} in mV" for lead in lead_names if self.use_size]
        texts += [f"{name} of {dde.equation(lead_names)}" for dde in self.ddes for name in _OUTPUTS]
        return dict(zip(self.feature_names(), texts, strict=True))

    def to_dict(self) -> dict[str, Any]:
        """The whole bank, ready for JSON."""
        return asdict(self)

    @classmethod
    def from_dict(cls, stored: Any) -> Self:
        """The inverse of :meth:`to_dict`. A damaged bank raises an ``InputError``."""
        try:
            ddes = [
                DDE(**dde | {key: tuple(dde[key]) for key in ("leads", "delays_s", "terms")})
                for dde in stored["ddes"]
            ]
            return cls(**stored | {"ddes": tuple(ddes)})
        except (InputError, KeyError, TypeError) as error:
            reason = f"{error} is missing" if isinstance(error, KeyError) else error
            raise InputError(f"The stored bank of DDEs is damaged: {reason}") from None

    @property
    def shortest_window_s(self) -> float:
        """In a shorter window some DDEs have too few rows, and give NaN."""
        return (int(self._plan[:, 2].max()) + STEP * FEWEST_ROWS) / FS_HZ

    @cached_property
    def _plan(self) -> Integers:
        """For ``fit_all``. In order of view and target, so that the rows in use stay in cache."""
        plan = np.array([[place, *_plan_row(dde)] for place, dde in enumerate(self.ddes)])
        return plan[np.lexsort((np.array([dde.target for dde in self.ddes]), plan[:, 1]))]


def draw_bank(
    n_leads: int,
    rng: np.random.Generator,
    *,
    n_ddes: int = N_DDES,
    max_delay_s: float = MAX_DELAY_S,
    use_size: bool = True,
    linear: bool = False,
    own_lead: bool = False,
) -> Bank:
    """Draw DDEs at random. From one seed, each option changes only what it names.

    Parameters
    ----------
    n_leads : int
        The leads in a window. They take turns as the target.
    rng : Generator
        The source of every choice.
    n_ddes : int
        The bank's size. A smaller bank is the start of a larger one.
    max_delay_s : float
        Delays are spread logarithmically from 0.01 s up to this, which is at most 2 s.
    use_size : bool
        If false, every lead is scaled to one deviation, and there are no gains.
    linear : bool
        Give every DDE the terms x1, x2 and x3, instead of three monomials of x1 and x2.
    own_lead : bool
        Take every signal from the DDE's target.

    Returns
    -------
    Bank
        The DDEs as plain data.

    Raises
    ------
    InputError
        If an argument is out of range.

    Examples
    --------
    >>> bank = draw_bank(2, np.random.default_rng(0), n_ddes=1)
    >>> bank.feature_names()
    ['lead1_gain', 'lead2_gain', 'dde1_a1', 'dde1_a2', 'dde1_a3', 'dde1_error']
    """
    n_leads, n_ddes = as_count("n_leads", n_leads), as_count("n_ddes", n_ddes)
    if not (isinstance(max_delay_s, Real) and 1 / FS_HZ <= max_delay_s <= LONGEST_DELAY_S):
        raise InputError(f"max_delay_s is {max_delay_s!r}; it must be 0.01 to 2 seconds.")
    longest = int(max_delay_s * FS_HZ + 1e-6)
    ddes = []
    for target in np.resize(rng.permutation(n_leads), n_ddes).tolist():
        # Every DDE takes the same draws, whatever the options.
        (view, span, model), size, sign, borrow, other = rng.random((5, 3))
        delays = np.round(longest**size) * np.where(sign < _FUTURE_SHARE, -1, 1)
        borrowed = (borrow < _OTHER_LEAD_SHARE) & (not own_lead)
        leads = np.where(borrowed, (other * n_leads).astype(int), target)
        ddes.append(
            DDE(
                target,
                list(VIEWS)[int(view * len(VIEWS))],
                SPANS_S[int(span * len(SPANS_S))],
                tuple(leads.tolist()),
                tuple((delays / FS_HZ).tolist()),
                LINEAR_TERMS if linear else _MODELS[int(model * len(_MODELS))],
            )
        )
    return Bank(n_leads, use_size, tuple(ddes))


def bank_features(bank: Bank, windows: NDArray[Any], fs_hz: float) -> Singles:
    """Fit every DDE to every window. Other threads can run meanwhile.

    Rows that touch a missing (NaN) sample are left out of a fit. A DDE with under half a second of
    rows gives NaN, as does whatever uses a flat lead.

    Parameters
    ----------
    bank : Bank
        The DDEs.
    windows : ndarray
        (windows, leads, samples), in mV if the bank uses the signal's size.
    fs_hz : float
        Their sampling rate. The DDEs are fitted at 100 Hz.

    Returns
    -------
    ndarray
        (windows, features) in single precision, in the order of ``bank.feature_names()``.

    Raises
    ------
    InputError
        If the rate is not valid, or the windows do not have the bank's leads.

    Examples
    --------
    >>> rng = np.random.default_rng(0)
    >>> bank_features(draw_bank(2, rng, n_ddes=10), rng.normal(size=(3, 2, 2500)), 250).shape
    (3, 42)
    """
    check_rate(fs_hz)
    if windows.ndim != 3 or windows.shape[1] != bank.n_leads or not windows.shape[2]:
        raise InputError(
            f"The windows have shape {windows.shape}. Give (windows, {bank.n_leads}, samples)."
        )
    n_gains = bank.n_leads if bank.use_size else 0
    features = np.empty((len(windows), n_gains + len(_OUTPUTS) * len(bank.ddes)), np.float32)
    for window, row in zip(windows, features, strict=True):
        window = resample(as_floats("windows", window), float(fs_hz), FS_HZ)
        # A fresh copy, as numba would compile again for a strided or read-only array.
        leads, deviations = remove_baseline(np.array(window, order="C"), bank.use_size)
        row[:n_gains] = np.log(deviations[:n_gains])
        fit_all(leads, bank._plan, row[n_gains:].reshape(-1, len(_OUTPUTS)))
    return features


def check_rate(fs_hz: float) -> None:
    if isinstance(fs_hz, bool) or not (isinstance(fs_hz, Real) and 1 <= fs_hz <= 100_000):
        raise InputError(f"fs_hz is {fs_hz!r}. Give the sampling rate in Hz, 1 to 100,000.")


def _is_sound(dde: DDE, n_leads: int) -> bool:
    """The kernel checks no index, so nothing else may reach it."""
    return (
        dde.view in VIEWS
        and dde.span_s in SPANS_S
        and len(dde.leads) == len(dde.delays_s) == len(dde.terms) == len(set(dde.terms)) == 3
        and all(type(lead) is int and 0 <= lead < n_leads for lead in (dde.target, *dde.leads))
        and all(isinstance(d, int | float) and abs(d) <= LONGEST_DELAY_S for d in dde.delays_s)
        and set(dde.terms) <= TERMS.keys()
    )


def _plan_row(dde: DDE) -> list[int]:
    """A DDE as places in the kernel's table."""
    rows, delays = [], []
    for term in dde.terms:
        factors = [
            (lead * ROWS_PER_LEAD + power, delay) for lead, delay, power in dde.factors(term)
        ]
        # A lone factor is multiplied by the row of ones.
        for row, delay in [*factors, (0, 0)][:2]:
            rows.append(row)
            delays.append(delay)
    span = SPANS_S.index(dde.span_s)
    rows.append(1 + dde.target * ROWS_PER_LEAD + 3 + span)
    delays.append(0)
    past, future = dde.reach()
    return [list(VIEWS).index(dde.view), past + future, *rows, *(past - delay for delay in delays)]
