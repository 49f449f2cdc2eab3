"""`detect` and its result."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from abcstruct._base.errors import PluginWarning
from abcstruct._domains.containments import settled_by
from abcstruct._domains.reasons import Reason, reason_for
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._election.profiles import Profile
from abcstruct._plugins.hooks import Domain
from abcstruct._plugins.registry import registry


class NoWitnessError(KeyError):
    """The profile is outside the domain. Unlike other KeyErrors, it prints without quotes."""

    def __str__(self) -> str:
        return str(self.args[0])


class UnknownDomainError(NoWitnessError, ValueError):
    """No domain has this name."""


class Structure(Mapping[str, Any]):
    """A read-only mapping from each domain that a profile lies in to a witness of that.

    A domain is tested when it is first asked for, unless earlier answers settle it, and a witness
    is built when it is looked up. A name that is not a domain is an error, also for `in`.

    Examples
    --------
    >>> matrix = abcstruct.BallotMatrix.from_ballots(3, [{0, 2}, {1, 2}, {0}])
    >>> structure = abcstruct.detect(matrix)
    >>> structure["CI"].verify(matrix), "PART" in structure
    (True, False)
    >>> structure.why_not("PART").voters
    (0, 2)
    """

    def __init__(self, _matrix: BallotMatrix, _cand_names: tuple[str, ...] | None = None) -> None:
        self._matrix = _matrix
        self._cand_names = _cand_names
        self._registry = registry()
        self._answers: dict[str, bool] = {}
        self._witnesses: dict[str, Any] = {}
        self._crashed: set[str] = set()

    def _domain(self, name: Any) -> Domain:
        try:
            return self._registry.domain(name)
        except ValueError as error:
            raise UnknownDomainError(str(error)) from None

    def _record(self, name: str, answer: bool) -> None:
        self._answers.update(dict.fromkeys(settled_by(name, answer), answer))

    def _witness(self, name: str) -> Any:
        domain = self._domain(name)
        if name not in self._witnesses and self._answers.get(name, True):
            self._witnesses[name] = domain.detect(self._matrix)
            self._record(name, self._witnesses[name] is not None)
        return self._witnesses.get(name)

    def __contains__(self, name: object) -> bool:
        domain = self._domain(name)
        if domain.name not in self._answers:
            if domain.contains is None:
                self._witness(domain.name)
            else:
                self._record(domain.name, bool(domain.contains(self._matrix)))
        return self._answers[domain.name]

    def __getitem__(self, name: str) -> Any:
        witness = self._witness(name)
        if witness is None:
            raise NoWitnessError(f"The profile is not {name}; why_not({name!r}) gives the reason.")
        return witness

    def get(self, key: str, default: Any = None) -> Any:
        """The witness, or `default` outside the domain. An unknown name is still an error."""
        witness = self._witness(key)
        return default if witness is None else witness

    def __iter__(self) -> Iterator[str]:
        return filter(self._holds_unless_crashed, self._registry.domains)

    def _holds_unless_crashed(self, name: str) -> bool:
        if name in self._crashed:
            return False
        try:
            return name in self
        except Exception as error:
            self._crashed.add(name)
            warnings.warn(
                f"The detector of the domain {name!r} crashed and was passed over "
                f"({type(error).__name__}: {error}).",
                PluginWarning,
                stacklevel=2,
            )
            return False

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def why_not(self, name: str) -> Reason:
        """The `voters` and `candidates` that put the profile outside a domain; prints as a table.

        They alone are outside the domain, and none of them can be dropped. For PART and 2PART
        they show the part of the definition that fails.
        """
        if name in self:
            raise ValueError(f"The profile is {name}, so there is no reason why it is not.")
        names = self._cand_names or tuple(map(str, range(self._matrix.num_cand)))
        return reason_for(self._domain(name), self._matrix, names)

    def __reduce__(self) -> tuple[Any, ...]:
        # The registry stays behind: the process that loads this has its own plugins.
        return Structure, (self._matrix, self._cand_names), {"_answers": dict(self._answers)}

    def _sizes(self) -> str:
        matrix = self._matrix
        counts = {
            "voter": matrix.num_voters,
            "distinct ballot": ballots_of(matrix).grid.height,
            "candidate": matrix.num_cand,
        }
        return ", ".join(f"{n:,} {thing}{'' if n == 1 else 's'}" for thing, n in counts.items())

    def __repr__(self) -> str:
        return f"<Structure of {self._sizes()}>"

    def __str__(self) -> str:
        inside = list(self)
        crashed = [name for name in self._registry.domains if name in self._crashed]
        outside = [name for name in self._registry.domains if name not in inside + crashed]
        lines = [
            self._sizes(),
            f"In:      {', '.join(inside) or 'none'}",
            f"Not in:  {', '.join(outside) or 'none'}",
        ]
        if crashed:
            lines.append(f"Crashed: {', '.join(crashed)}")
        return "\n".join(lines)


def detect(
    profile: Profile | BallotMatrix, *, cand_names: Iterable[object] | None = None
) -> Structure:
    """The domains that an election lies in, by their strict definitions.

    Parameters
    ----------
    profile
        An abcvoting `Profile` or a `BallotMatrix`. It is read once, and not kept.
    cand_names
        The names that `why_not` prints: by default the profile's, or the candidates' numbers.

    Raises
    ------
    TypeError, ValueError
        If this is no profile, or the number of names is wrong.

    Examples
    --------
    >>> matrix = abcstruct.BallotMatrix.from_ballots(3, [{0, 1, 2}, {0}, {1}, {2}])
    >>> list(abcstruct.detect(matrix))
    ['CI', 'DE', 'PSP', 'PSC', 'PE', 'SSC']
    """
    matrix = BallotMatrix.from_profile(profile)
    if cand_names is None:
        return Structure(matrix, tuple(map(str, getattr(profile, "cand_names", ()))))
    names = tuple(map(str, cand_names))
    if len(names) != matrix.num_cand:
        raise ValueError(f"There are {matrix.num_cand} candidates but {len(names)} names.")
    return Structure(matrix, names)
