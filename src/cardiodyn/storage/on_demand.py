"""Named arrays that are made when they are used, as a large cohort's do not all fit in memory."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from numpy.typing import NDArray

from cardiodyn.array_types import Columns


class OnDemand(Columns):
    """``make(name)`` gives each of the ``names``. One of up to ``kept_bytes`` is made only once."""

    def __init__(
        self, names: Iterable[str], make: Callable[[str], NDArray[Any]], kept_bytes: float = 0
    ) -> None:
        self._names = dict.fromkeys(names)
        self._make = make
        self._kept_bytes = kept_bytes
        self._kept: dict[str, NDArray[Any]] = {}

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name in self._kept:
            return self._kept[name]
        if name not in self._names:
            raise KeyError(name)
        values = self._make(name)
        if values.nbytes <= self._kept_bytes:
            self._kept[name] = values
        return values

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def together(*groups: Columns) -> OnDemand:
    """The arrays of all the groups. Of two with one name, the later counts."""
    group_of = {name: group for group in groups for name in group}
    return OnDemand(group_of, lambda name: group_of[name][name])
