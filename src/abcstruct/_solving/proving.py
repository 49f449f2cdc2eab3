"""From a solution's prices to a `Proof` about the election's own ballots."""

from collections.abc import Callable
from fractions import Fraction

from abcstruct._backends.solution import Solution
from abcstruct._base.bits import members
from abcstruct._election.rules import id_of
from abcstruct._solving.proof import Proof
from abcstruct._solving.proof_file import INDIFFERENT
from abcstruct._task.election import Election


def proof_of(
    election: Election, solution: Solution, winner: Callable[[], frozenset[int]]
) -> Proof | None:
    """The proof of `winner()`, which is called only if there is one."""
    if election.include or election.exclude:
        # A proof speaks of all committees, and these prices would cover only the allowed ones.
        return None
    ballots, scoring, seats = election.ballots, election.scoring, election.seats
    weights = scoring.proved_weights(ballots, election.depth)
    if weights is None or (found := solution.prices()) is None:
        return None
    form = scoring.integer_form(ballots, election.depth)
    assert form is not None
    sets, totals = [frozenset(members(row)) for row in ballots.grid.rows], ballots.weights.tolist()
    prices = dict.fromkeys(sets, Fraction(0))
    for row, paid in zip(election.rows.tolist(), found.totals.tolist(), strict=True):
        prices[sets[row]] = Fraction(paid, found.scale * form.denominator * totals[row])
    support = {b: Fraction(w, ballots.denominator) for b, w in zip(sets, totals, strict=True)}
    rule_id = id_of(election.rule) if any(weights(1)) else INDIFFERENT
    names = tuple(map(str, election.cand_names)) or None
    return Proof(
        winner(), seats, ballots.num_cand, weights(seats), support, prices, rule_id, names
    )
