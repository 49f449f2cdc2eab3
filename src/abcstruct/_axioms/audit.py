"""One committee under examination. What one check has found spares the others work."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from abcstruct._axioms import blocking, cohesive, confirm, pareto
from abcstruct._axioms.budget import CheckBudget
from abcstruct._axioms.objections import Objection, Quota, by_one_candidate
from abcstruct._axioms.prices import search
from abcstruct._axioms.prices.market import Market, Spending, unspent
from abcstruct._axioms.properties import PROPERTIES
from abcstruct._axioms.verdict import Payments, Verdict
from abcstruct._axioms.voters import Voters
from abcstruct._base.caching import cached_property
from abcstruct._election.ballots import Ballots
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._election.profiles import Profile
from abcstruct._task.budget import Budget

# Up to here, plain Python reads a profile more quickly than numpy.
_FEW_VOTERS, _FEW_CELLS = 300, 12_000
_SEARCHES: dict[str, Callable[[Voters, Quota, Budget], Iterator[Objection]]] = {
    "pjr": cohesive.under_pjr,
    "ejr": cohesive.under_ejr,
    "fjr": blocking.under_fjr,
    "core": blocking.under_core,
}
# An objection under one of these is one under all that follow.
_LADDER = ("jr", "pjr", "ejr", "fjr", "core")


class Audit:
    """The arguments are taken as valid. A quota of None is the total weight over the seats."""

    def __init__(self, profile: Profile | BallotMatrix, committee: frozenset[int]) -> None:
        self.profile, self.committee = profile, committee
        self._objections: dict[tuple[str, Fraction | None], Objection | None] = {}
        self._spendings: dict[bool, Spending | None] = {}
        if isinstance(profile, BallotMatrix) or not _is_small(profile):
            self.voters = Voters.from_ballots(self.ballots, committee)
        else:
            self.voters = Voters.from_profile(profile, committee)

    @cached_property
    def ballots(self) -> Ballots:
        return ballots_of(self.profile)

    def holds(self, name: str, quota: Fraction | None, limits: Budget | None) -> bool:
        """The bare verdict."""
        if name == "pareto":
            return pareto.dominating(self.voters, self._budget(name, limits)) is None
        if PROPERTIES[name].has_quota:
            return self._objection(name, quota, limits) is None
        return self._spending(name, limits) is not None

    def verdict(
        self, name: str, quota: Fraction | None = None, budget: Budget | None = None
    ) -> Verdict:
        """The verdict with its evidence, which has been confirmed. Each gets a fresh budget."""
        if name == "pareto":
            verdict = self._on_dominance(
                pareto.dominating(self.voters, self._budget(name, budget))
            )
        elif PROPERTIES[name].has_quota:
            verdict = self._on_objection(name, quota, self._objection(name, quota, budget))
        else:
            verdict = self._on_spending(name, self._spending(name, budget))
        confirm.evidence(verdict, self.ballots, self.committee)
        return verdict

    def critical_quota(self, name: str, limits: Budget | None = None) -> Fraction:
        """The largest weight per seat of any objection."""
        voters, budget = self.voters, self._budget(name, limits)
        seats = 1 if name != "ejr+" else len(voters.below)
        best = self._strongest(Quota(1, seats), seats)
        if name in _SEARCHES:
            plus = self._strongest(Quota(1, len(voters.below)), len(voters.below))
            most = blocking.most_per_seat(voters) if name in ("fjr", "core") else _per_seat(plus)
            # No objection weighs less than 1, or claims more seats than there are candidates.
            quota = Quota(1, len(voters.supporters))
            stronger = _SEARCHES[name](voters, quota, budget)
            while True:
                budget.known = voters.in_weight(_per_seat(best)), voters.in_weight(most)
                if best is not None:
                    quota.raise_above(best, len(voters.supporters))
                if _per_seat(best) == most or (found := next(stronger, None)) is None:
                    break
                best = found
        critical = voters.in_weight(_per_seat(best))
        confirm.evidence(self._on_objection(name, critical, best), self.ballots, self.committee)
        return critical

    def _strongest(self, quota: Quota, most_seats: int) -> Objection | None:
        best = None
        for best in by_one_candidate(self.voters, quota, most_seats):
            quota.raise_above(best, len(self.voters.supporters))
        return best

    def _budget(self, name: str, limits: Budget | None) -> CheckBudget:
        return CheckBudget(limits, name, self.committee)

    def _quota(self, quota: Fraction | None) -> Quota:
        if quota is None:
            return Quota(self.voters.total, len(self.committee))
        return Quota(quota.numerator * self.voters.denominator, quota.denominator)

    def _objection(
        self, name: str, quota: Fraction | None, limits: Budget | None
    ) -> Objection | None:
        if (name, quota) not in self._objections:
            self._objections[name, quota] = self._search(name, quota, limits)
        return self._objections[name, quota]

    def _search(
        self, name: str, quota: Fraction | None, limits: Budget | None
    ) -> Objection | None:
        if name not in _SEARCHES:
            seats = 1 if name == "jr" else len(self.voters.below)
            return self._strongest(self._quota(quota), seats)
        if found := self._objection("jr", quota, limits):
            return found
        if quota is None and self._spendings.get(True):
            # A stably priceable committee is in the core.
            return None
        rung, known = _LADDER.index(name), self._objections
        for place, other in enumerate(_LADDER):
            if (other, quota) in known and (known[other, quota] is None) == (place > rung):
                return known[other, quota]
        if name in ("pjr", "ejr") and self._objection("ejr+", quota, limits) is None:
            return None
        budget = self._budget(name, limits)
        return next(_SEARCHES[name](self.voters, self._quota(quota), budget), None)

    def _spending(self, name: str, limits: Budget | None) -> Spending | None:
        is_stable, voters = name != "priceability", self.voters
        approved = {c for c, supporters in enumerate(voters.supporters) if supporters}
        if len(approved) < len(self.committee) or not self.committee:
            # abcvoting's convention, as nobody could pay for the other members.
            is_priceable = approved <= self.committee or not self.committee
            price = 0 if self.committee else voters.total
            return unspent(self.ballots, price) if is_priceable else None
        if is_stable not in self._spendings:
            other = self._spendings.get(not is_stable)
            if (not is_stable) in self._spendings and (other is None) == is_stable:
                return other
            if (rivals := search.rivals(voters)) is None:
                return None
            market = Market(self.ballots, sorted(self.committee), rivals, is_stable)
            self._spendings[is_stable] = search.payments(market, self._budget(name, limits))
        return self._spendings[is_stable]

    def _on_objection(self, name: str, quota: Fraction | None, found: Objection | None) -> Verdict:
        voters = self.voters
        if quota is None:
            quota = voters.in_weight(Fraction(voters.total, len(self.committee)))
        if found is None:
            return Verdict(name, True, quota)
        group, candidates = voters.numbers(found.group), frozenset(found.candidates)
        share = Fraction(found.weight, voters.total)
        return Verdict(name, False, quota, group, candidates, found.seats, share)

    def _on_dominance(self, better: frozenset[int] | None) -> Verdict:
        if better is None:
            return Verdict("pareto", True)
        voters = self.voters
        gainers = voters.gaining_from(better)
        share = Fraction(voters.weigh(gainers), voters.total or 1)
        return Verdict("pareto", False, None, voters.numbers(gainers), better, len(better), share)

    def _on_spending(self, name: str, found: Spending | None) -> Verdict:
        if found is None:
            return Verdict(name, False)
        weights = None
        if not (self.ballots.unit_weights or isinstance(self.profile, BallotMatrix)):
            weights = [voter.weight for voter in self.profile]
        price = self.voters.in_weight(Fraction(found.price, found.unit))
        return Verdict(name, True, price=price, payments=Payments(found, self.ballots, weights))


def _is_small(profile: Profile) -> bool:
    if not hasattr(profile, "num_cand"):
        return False
    return len(profile) <= _FEW_VOTERS and len(profile) * profile.num_cand <= _FEW_CELLS


def _per_seat(objection: Objection | None) -> Fraction:
    return Fraction(0) if objection is None else objection.per_seat
