"""`Proof`: prices that show a committee optimal."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from abcstruct._base.collector import collector_paused
from abcstruct._election.matrix import BallotMatrix
from abcstruct._election.profiles import Profile
from abcstruct._election.rules import Minimax, Thiele, as_rule
from abcstruct._solving import checking, proof_file
from abcstruct._solving.proof_file import INDIFFERENT
from abcstruct._solving.rule_ids import with_score


@dataclass(frozen=True)
class Proof:
    """Why no committee of `committeesize` beats `committee` under the Thiele `weights`.

    Each distinct ballot has its total weight in `support`, and a price between the worth of its
    next and of its last member. So a change of committee gains at most the prices of the
    approvals won minus those of the approvals lost. That is never positive if the members are
    the candidates whose supporters pay most.

    `rule` is the id of the rule that the weights stand for, or None for weights of your own.
    `cand_names` are the profile's, if it had any.

    Examples
    --------
    >>> matrix = abcstruct.BallotMatrix.from_ballots(3, [{0, 1}] * 3 + [{0}, {2}, {2}])
    >>> abcstruct.solve(matrix, 2, "pav").proof.save("proof.json")
    >>> proof = abcstruct.Proof.load("proof.json")
    >>> sorted(proof.committee), proof.verify(matrix, "pav"), proof.verify(matrix, "av")
    ([0, 2], True, False)
    """

    committee: frozenset[int]
    committeesize: int
    num_cand: int
    weights: tuple[Fraction, ...] = field(repr=False)
    support: Mapping[frozenset[int], Fraction] = field(repr=False)
    prices: Mapping[frozenset[int], Fraction] = field(repr=False)
    rule: str | None = field(default=None, compare=False)
    cand_names: tuple[str, ...] | None = field(default=None, repr=False, compare=False)
    # A file speaks of candidates by name, so the names of a loaded proof are part of its claim.
    _binds_names: bool = field(default=False, repr=False, compare=False)

    def verify(
        self, profile: Profile | BallotMatrix, rule: str | Thiele | Minimax | None = None
    ) -> bool:
        """Whether the proof is about these ballots, and shows `committee` to be a winner.

        Parameters
        ----------
        profile
            An abcvoting `Profile` or a `BallotMatrix`.
        rule
            The rule that the proof must be about, as for `solve`. Give it for a proof from
            someone else: otherwise the proof chooses the rule.

        Raises
        ------
        ValueError
            For an unknown rule, or one that goes in rounds. A bad proof only gives False.
        """
        names = getattr(profile, "cand_names", None) if self._binds_names else None
        return fault_of(self, profile, rule, names) is None

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the proof as JSON, with exact numbers. A failure leaves an earlier file whole.

        Raises
        ------
        OSError, ValueError
            If the file cannot be written, or would be beyond the limits of `load`.
        """
        proof_file.write(
            os.fsdecode(path),
            proof_file.Fields(*map(self.__getattribute__, proof_file.Fields._fields)),
        )

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Proof:
        """Reads a file of `save`. The file need not be trusted, and is not yet verified.

        Raises
        ------
        OSError, ValueError
            If the file cannot be read, or is malformed, cut off, too large or of a later format.
        """
        return cls(*proof_file.read(os.fsdecode(path)), _binds_names=True)


@collector_paused()
def fault_of(
    proof: Proof, profile: Profile | BallotMatrix, rule: object, names: Sequence[object] | None
) -> str | None:
    """Why the proof fails for these ballots, rule and candidates' names, or None if it holds."""
    rules = [] if rule is None else [with_score(rule, "it has no proofs")]
    size, num_cand, support = proof.committeesize, profile.num_cand, checking.support_of(profile)
    if num_cand != proof.num_cand:
        return f"it is about {proof.num_cand} candidates, and the election has {num_cand}"
    if _differ(names, proof.cand_names):
        return "it names other candidates than the election"
    if support != proof.support:
        return "it is about other ballots or voters' weights"
    try:
        committee = frozenset(range(num_cand)).intersection(proof.committee)
        if not 0 < len(committee) == len(proof.committee) == size <= len(proof.weights):
            return f"it does not have {size} candidates in its committee, and as many weights"
        weights = list(map(checking.as_exact, proof.weights))[:size]
        prices = {ballot: checking.as_exact(price) for ballot, price in proof.prices.items()}
        claimed = Thiele([0]) if proof.rule == INDIFFERENT else proof.rule and as_rule(proof.rule)
    except (TypeError, ValueError) as error:
        return f"it is malformed ({error})"
    if prices.keys() != support.keys():
        return "it does not have one price for each ballot"
    if claimed and not checking.stand_for(weights, claimed, num_cand, support):
        return f"its weights are not those of {proof.rule}"
    if not all(checking.stand_for(weights, asked, num_cand, support) for asked in rules):
        return f"it is about {proof.rule or 'other weights'}, not the rule asked for"
    if not (claimed or rules or any(weights)):
        return "its weights are all 0, under which any committee wins"
    return checking.fault_in_prices(committee, num_cand, weights, support, prices)


def _differ(ours: Sequence[object] | None, claimed: Sequence[object] | None) -> bool:
    """Whether the proof's names contradict the election's.

    Candidates without names are listed by number. That passes for any names, unless a reader
    would take a name for another candidate's.
    """
    election, proof = (list(map(str, names or ())) for names in (ours, claimed))
    if not (election and proof) or election == proof:
        return False
    numbers = list(map(str, range(len(election))))
    if proof == numbers:
        return set(election) == set(proof)
    return election != numbers or not set(election).isdisjoint(proof)
