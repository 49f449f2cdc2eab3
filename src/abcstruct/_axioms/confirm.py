"""Evidence, checked against the definitions in exact numbers and by none of the searches' code."""

from collections.abc import Iterator, Set
from fractions import Fraction

import numpy as np

from abcstruct._axioms.prices.market import Spending
from abcstruct._axioms.verdict import Verdict, spending_of
from abcstruct._base.arrays import exact_type, sum_by
from abcstruct._election.ballots import Ballots

# Conditions, each with whether it is met.
Conditions = Iterator[tuple[str, object]]


def evidence(verdict: Verdict, ballots: Ballots, committee: Set[int]) -> None:
    """Raises `RuntimeError` unless the evidence of the verdict shows what it says."""
    if (spending := spending_of(verdict)) is not None:
        conditions = _of_payments(verdict, spending, ballots, committee)
    elif verdict.holds or "priceability" in verdict.name:
        return
    elif verdict.name == "pareto":
        conditions = _of_dominance(verdict, ballots, committee)
    else:
        conditions = _of_objection(verdict, ballots, committee)
    for condition, is_met in conditions:
        if not is_met:
            raise RuntimeError(
                f"The evidence on {verdict.name} fails the test that {condition}. This is a fault "
                "in abcstruct."
            )


def _of_dominance(verdict: Verdict, ballots: Ballots, committee: Set[int]) -> Conditions:
    count = ballots.grid.count_in_rows
    gain = (count(sorted(verdict.candidates)) - count(sorted(committee)))[ballots.ballot_of_voter]
    yield "the committees have one size", len(verdict.candidates) == len(committee)
    yield "nobody loses", gain.min() >= 0
    yield "some gain", verdict.voters and verdict.voters == set(gain.nonzero()[0].tolist())


def _of_objection(verdict: Verdict, ballots: Ballots, committee: Set[int]) -> Conditions:
    name, seats, proposal = verdict.name, verdict.seats, sorted(verdict.candidates)
    cast = np.bincount(ballots.ballot_of_voter[list(verdict.voters)], None, ballots.grid.height)
    rows = cast.nonzero()[0]
    yield "equal ballots object alike", (cast == np.bincount(ballots.ballot_of_voter))[rows].all()
    weight = int(ballots.weights[rows].sum())
    yield "the share is theirs", verdict.share == Fraction(weight, int(ballots.weights.sum()))
    earned = Fraction(weight, ballots.denominator) / (verdict.quota or 1)
    yield "the group earns its seats", verdict.quota and 0 < seats <= earned
    group = ballots.grid.take_rows(rows)
    have, get = group.count_in_rows(sorted(committee)), group.count_in_rows(proposal)
    if name == "ejr+":
        yield "one candidate lost", len(proposal) == 1 and proposal[0] not in committee
    else:
        yield "each seat has a candidate", len(proposal) == seats and (name != "jr" or seats == 1)
    if name == "core":
        yield "each voter gains", (get > have).all()
    elif name == "fjr":
        yield "all get more than any has", get.min() > have.max()
    else:
        yield "all agree", get.min() == len(proposal)
        theirs = sum(bool(group.columns[c]) for c in committee) if name == "pjr" else have.max()
        yield "they have too few members", theirs < seats


def _of_payments(
    verdict: Verdict, spending: Spending, ballots: Ballots, committee: Set[int]
) -> Conditions:
    price, unit, payees, amounts, weights, row_of_ballot = spending
    grid, height = ballots.grid, len(weights)
    yield "the price is as stated", verdict.price == Fraction(price, unit * ballots.denominator)
    yield (
        "rows have their ballots' weight",
        (sum_by(row_of_ballot, ballots.weights, height) == weights).all(),
    )
    kind = exact_type(int(ballots.weights.sum()) * unit)
    left = weights.astype(kind) * unit - amounts.sum(axis=1)
    yield "nobody borrows", left.min(initial=0) >= 0 and amounts.min(initial=0) >= 0
    if price == 0:
        approved = {c for c, supporters in enumerate(grid.columns) if supporters}
        yield "only spare seats are free", approved < committee or not ballots.weights.any()
    offers = (
        left if verdict.name == "priceability" else np.maximum(left, amounts.max(1, initial=0))
    )
    spent, num_ballots = 0, np.bincount(row_of_ballot, None, height)
    for c in range(grid.width):
        supporters = grid.transposed.row_cells(c).nonzero()[0]
        if c in committee:
            paid = np.where(payees == c, amounts, 0).sum(axis=1)
            is_for = np.bincount(row_of_ballot[supporters], None, height) == num_ballots
            yield "supporters pay the price", paid[is_for].sum() == paid.sum() == price
            spent += price
        elif int(ballots.weights[supporters].sum()) * unit > price:
            rows = np.unique(row_of_ballot[supporters])
            yield "no loser is offered more than the price", offers[rows].sum() <= price
    yield "only members are paid", amounts.sum() == spent
