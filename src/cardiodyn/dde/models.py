"""The models of Tables II and III, and the candidates that a search tries."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from cardiodyn.array_types import Integers

Terms = tuple[int, ...]

# Eq. 15: the powers of x1 and x2 in each term.
POWERS = dict(
    enumerate([(1, 0), (0, 1), (2, 0), (1, 1), (0, 2), (3, 0), (2, 1), (1, 2), (0, 3)], start=1)
)
_MIRROR = {1: 2, 2: 1, 3: 5, 4: 4, 5: 3, 6: 9, 7: 8, 8: 7, 9: 6}

# In the paper's order, a digit for each term.
_TABLE_II = "1 3 4 6 7 12 13 14 16 17 23 24 26 27 34 35 36 37 46 47 67 69 78"
_TABLE_III = (
    "123 124 126 127 134 135 136 137 146 147 167 169 178 234 236 237 246 247 267 "
    "345 346 347 356 357 367 369 378 467 469 478 678 679"
)
N_PAPER_MODELS = 55
# The model of ``fit``, and of whatever else needs one without a search.
DEFAULT_TERMS, DEFAULT_DELAYS = (1, 4, 6), (12, 18)


def mirror(terms: Terms) -> Terms:
    """The same model with its delays exchanged."""
    return tuple(sorted(_MIRROR[term] for term in terms))


def _all_models() -> dict[int, Terms]:
    models = [tuple(map(int, digits)) for digits in f"{_TABLE_II} {_TABLE_III}".split()]
    for size in (1, 2, 3):
        for terms in combinations(POWERS, size):
            if terms not in models and mirror(terms) not in models:
                models.append(terms)
    return dict(enumerate(models, start=1))


# The paper's 55, then from 56 on the 15 that its tables lack.
MODELS = _all_models()


def model_numbers(which: str | list[int]) -> list[int]:
    """``paper``: its 55 models. ``all``: the 69 distinct ones, so without 12, the mirror of 8.

    A list stands for itself.
    """
    if isinstance(which, list):
        return sorted(which)
    if which == "paper":
        return list(range(1, N_PAPER_MODELS + 1))
    return [number for number in MODELS if number != 12]


def has_one_delay(terms: Terms) -> bool:
    return all(POWERS[term][1] == 0 for term in terms)


def is_linear(terms: Terms) -> bool:
    return all(sum(POWERS[term]) == 1 for term in terms)


def equation(terms: Terms) -> str:
    """The terms as text, such as ``x1, x1 x2, x1^3``."""

    def factors(term: int) -> list[str]:
        powers = enumerate(POWERS[term], start=1)
        return [f"x{i}" if power == 1 else f"x{i}^{power}" for i, power in powers if power]

    return ", ".join(" ".join(factors(term)) for term in terms)


@dataclass(frozen=True, order=True)
class Candidate:
    """A model and its delays in samples. A model with one delay has it twice."""

    model: int
    delay_1: int
    delay_2: int

    @property
    def terms(self) -> Terms:
        return MODELS[self.model]

    @property
    def delays(self) -> tuple[int, int]:
        return self.delay_1, self.delay_2


def written_out(candidate: Candidate, fs_hz: float) -> str:
    """The equation with its delays in ms, such as ``dx/dt = a1 x(t - 48 ms)^2``.

    A coefficient has its term's number, as in the names of the features.
    """
    signals = [f"x(t - {1000 * delay / fs_hz:.4g} ms)" for delay in candidate.delays]
    terms = [f"a{term} {equation((term,))}" for term in candidate.terms]
    return f"dx/dt = {' + '.join(terms)}".replace("x1", signals[0]).replace("x2", signals[1])


def candidates(models: list[int], max_delay: int) -> Integers:
    """Every (model, delay 1, delay 2) of a search, in ascending order."""
    first, second = np.indices((max_delay, max_delay)).reshape(2, -1) + 1
    rows = []
    for model in sorted(models):
        terms = MODELS[model]
        if has_one_delay(terms):
            tried = first == second
        elif mirror(terms) == terms:
            tried = first < second
        else:
            tried = first != second
        rows.append(np.column_stack([np.full(tried.sum(), model), first[tried], second[tried]]))
    return np.concatenate(rows)
