"""What an objection is, and those that one candidate carries: JR and EJR+."""

from collections.abc import Iterator, Set
from fractions import Fraction
from typing import NamedTuple

from abcstruct._axioms.voters import Voters
from abcstruct._election.profiles import Profile


class Objection(NamedTuple):
    """A group of this weight claims `seats`, and could have had the candidates."""

    group: int
    weight: int
    candidates: tuple[int, ...]
    seats: int

    @property
    def per_seat(self) -> Fraction:
        return Fraction(self.weight, self.seats)


class Quota:
    """The weight that earns a seat, `top / bottom`.

    A search yields objections that reach it. Whoever listens may raise it in between, and then
    hears of stronger ones, if there are any.
    """

    __slots__ = ("bottom", "top")

    def __init__(self, top: int, bottom: int) -> None:
        self.top, self.bottom = top, bottom

    def price(self, seats: int) -> int:
        """The least whole weight that earns these seats."""
        return -(-self.top * seats // self.bottom)

    def raise_above(self, objection: Objection, num_cand: int) -> None:
        """Two ratios with denominators up to n differ by 1 / n ** 2 or more."""
        fine = (num_cand + 1) ** 2
        self.top, self.bottom = objection.weight * fine + objection.seats, objection.seats * fine


def by_one_candidate(voters: Voters, quota: Quota, most_seats: int) -> Iterator[Objection]:
    """Objections under EJR+ that claim at most this many seats. Those to one seat are JR's."""
    weigh, outsiders = voters.weigh, None
    for seats, pool in enumerate(voters.below[1 : most_seats + 1], 1):
        price = quota.price(seats)
        if weigh(pool) < price:
            continue
        if outsiders is None:
            masks = voters.supporters
            outsiders = [(c, masks[c], weigh(masks[c])) for c in voters.outsiders]
        for candidate, supporters, support in outsiders:
            if support >= price and (weight := weigh(supporters & pool)) >= price:
                yield Objection(supporters & pool, weight, (candidate,), seats)
                price = quota.price(seats)


def satisfies_jr(profile: Profile, committee: Set[int], quota: Fraction | None) -> bool | None:
    """JR straight from the ballots of those without a member; None unless weights are ints.

    Reading all ballots would take longer than abcvoting's whole check.
    """
    total = sum([voter.weight for voter in profile])
    if type(total) is not int or total <= 0:
        return None
    top, bottom = (total, len(committee)) if quota is None else quota.as_integer_ratio()
    price, is_left_out = -(-top // bottom), committee.isdisjoint
    support = [0] * profile.num_cand
    for voter in profile:
        if is_left_out(voter.approved):
            weight = voter.weight
            for candidate in voter.approved:
                support[candidate] = gathered = support[candidate] + weight
                if gathered >= price:
                    return False
    return True
