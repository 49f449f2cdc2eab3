"""`detect` and its result."""

from collections.abc import Iterator, Mapping
from typing import Any

from abcstruct._integration.adapter import as_matrix
from abcstruct._matrix import BallotMatrix
from abcstruct._plugins import registry


class Structure(Mapping[str, Any]):
    """A read-only mapping from each domain that a profile lies in to a witness of that.

    A domain is tested when it is first asked for.
    """

    def __init__(self, _matrix: BallotMatrix) -> None:
        self._matrix = _matrix
        self._registry = registry()
        self._witnesses: dict[str, Any] = {}

    def _witness(self, name: str) -> Any:
        if name not in self._witnesses:
            self._witnesses[name] = self._registry.domain(name).detect(self._matrix)
        return self._witnesses[name]

    def __getitem__(self, name: str) -> Any:
        witness = self._witness(name)
        if witness is None:
            raise KeyError(f"The profile is not {name}.")
        return witness

    def __iter__(self) -> Iterator[str]:
        return (name for name in self._registry.domains if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


def detect(profile: Any) -> Structure:
    """The domains that a `Profile` or `BallotMatrix` lies in, by their strict definitions."""
    return Structure(as_matrix(profile))
