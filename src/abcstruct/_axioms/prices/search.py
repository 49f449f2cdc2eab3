"""The search for payments: a quick refutation, floats that steer, and exact pivots if need be."""

import numpy as np

from abcstruct._axioms.prices.game import mixture_without_excess
from abcstruct._axioms.prices.market import Market, Plan, Spending
from abcstruct._axioms.prices.mixing import NOISE, Mixture
from abcstruct._axioms.voters import Voters
from abcstruct._base.arrays import Array, exact_type, steers_in_floats
from abcstruct._task.budget import Budget

# About 2 ** 30, and a multiple of all numbers up to 22, so that simple shares stay simple.
_UNIT = 931_170_240
# How far the next tolls stay with the best so far, which keeps them from swinging.
_STEADINESS = 0.5


def rivals(voters: Voters) -> list[int] | None:
    """The outsiders whose loads can matter, or None if no price is possible.

    The price is at least what the voters without a member can offer to an outsider. It is at most
    what the supporters of the j least approved members have for each of them.
    """
    weigh, supporters = voters.weigh, voters.supporters
    offers = {c: weigh(supporters[c] & voters.below[1]) for c in voters.outsiders}
    floor, payers = max(offers.values(), default=0), 0
    for count, mask in enumerate(sorted([supporters[c] for c in voters.committee], key=weigh), 1):
        payers |= mask
        if weigh(payers) < max(1, count * floor):
            return None
    first = max(offers, key=offers.__getitem__, default=None)
    kept = [c for c in offers if c == first or weigh(supporters[c]) > floor]
    return list({supporters[c]: c for c in kept}.values())


@steers_in_floats
def payments(market: Market, budget: Budget) -> Spending | None:
    """Payments that make the committee priceable, or None if there are none."""
    even = Plan(market.slots < market.seats, np.maximum(market.sizes, 1))
    if found := _rounded(market, even.pays / even.parts[:, None]):
        return found
    mixture = Mixture(market)
    for plan in _first_plans(market, even):
        mixture.add(plan)
    best_tolls: Array | None = None
    best_cost = -np.inf
    while mixture.solve(budget):
        if mixture.excess < -NOISE and (found := _rounded(market, mixture.shares_paid())):
            return found
        steady = [] if best_tolls is None else [_between(mixture.tolls, best_tolls)]
        for tolls in *steady, mixture.tolls:
            added, cost = mixture.add(market.cheapest(tolls), tolls)
            if cost > NOISE and _is_refuted(market, tolls):
                return None
            if cost > best_cost:
                best_tolls, best_cost = tolls, cost
            if added:
                break
        else:
            return _exactly(market, [plan for _, plan in mixture.whole_plans()], budget)
    return _exactly(market, [market.cheapest(np.ones(market.width))], budget)


def _between(tolls: Array, best: Array) -> Array:
    between: Array = tolls + _STEADINESS * (best - tolls)
    return between


def _first_plans(market: Market, even: Plan) -> list[Plan]:
    if market.is_stable:
        return [even, Plan(even.pays, market.sizes + 1)]
    ones = np.ones(market.height, int)
    slots = np.arange(market.slots.shape[1])
    return [Plan(even.pays & (slots == (turn % even.parts)[:, None]), ones) for turn in slots[:4]]


def _rounded(market: Market, shares: Array) -> Spending | None:
    """The payments of these shares of the ballots' weights, rounded down, if they will do."""
    whole = (shares * _UNIT + 1e-4).astype(np.int64).astype(exact_type(_UNIT * market.total))
    return market.spend(whole * market.weights[:, None], _UNIT)


def _is_refuted(market: Market, tolls: Array) -> bool:
    """If even the cheapest plan costs more than nothing, every mixture overloads somebody."""
    whole = (tolls / tolls.max() * _UNIT).round().astype(np.int64)
    whole = whole.astype(exact_type(4 * _UNIT * market.width * market.seats * market.scale))
    overloads = market.overloads(market.cheapest(whole))
    return sum(map(int.__mul__, whole.tolist(), overloads)) > 0


def _exactly(market: Market, plans: list[Plan], budget: Budget) -> Spending | None:
    def cheapest(tolls: list[int]) -> list[int]:
        budget.spend(market.slots.size // 100)
        plans.append(market.cheapest(np.array(tolls, object)))
        return market.overloads(plans[-1])

    columns = [market.overloads(plan) for plan in plans]
    shares = mixture_without_excess(columns, market.total * market.scale, cheapest, budget)
    if shares is None:
        return None
    sizes = market.part_sizes(True).astype(object)
    amounts = sum(
        plans[place].pays * (share * sizes[plans[place].parts] * market.weights)[:, None]
        for place, share in shares.items()
    )
    found = market.spend(np.asarray(amounts), market.scale * sum(shares.values()))
    if found is None:
        raise RuntimeError("the exact payments fail their check")
    return found
