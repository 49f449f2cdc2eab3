"""The nine properties by brute force over groups of voters, and by a textbook simplex method."""

from fractions import Fraction
from itertools import chain, combinations

WITH_QUOTA = ("jr", "pjr", "ejr", "ejr+", "fjr", "core")
PRICEABLE = ("priceability", "stable-priceability")


def weight_of(voter):
    return Fraction(str(voter.weight))


def _subsets(items):
    items = list(items)
    return chain.from_iterable(combinations(items, size) for size in range(1, len(items) + 1))


def _least_seats(name, ballots, committee, num_cand):
    """The fewest seats for which a group with these ballots can object, or None."""
    common, most = set.intersection(*ballots), max(len(ballot & committee) for ballot in ballots)
    if name == "jr":
        return 1 if common and not most else None
    if name == "ejr+":
        return most + 1 if common - committee else None
    if name in ("pjr", "ejr"):
        theirs = most if name == "ejr" else len(set.union(*ballots) & committee)
        return theirs + 1 if theirs < len(common) else None
    needs = [len(ballot & committee) if name == "core" else most for ballot in ballots]
    for proposal in _subsets(range(num_cand)):
        if all(len(b.intersection(proposal)) > n for b, n in zip(ballots, needs, strict=True)):
            return len(proposal)
    return None


def critical_quota(profile, committee, name):
    weights = {}
    for voter in profile:
        ballot = frozenset(voter.approved)
        weights[ballot] = weights.get(ballot, 0) + weight_of(voter)
    best = Fraction(0)
    for group in _subsets(weights):
        if (weight := sum(map(weights.get, group))) > best:
            seats = _least_seats(name, list(map(set, group)), set(committee), profile.num_cand)
            best = max(best, weight / seats) if seats else best
    return best


def dominates(profile, other, committee):
    gains = [len(v.approved & set(other)) - len(v.approved & set(committee)) for v in profile]
    return min(gains) >= 0 and max(gains) > 0


def is_pareto_optimal(profile, committee):
    others = combinations(range(profile.num_cand), len(committee))
    return not any(dominates(profile, other, committee) for other in others)


def is_priceable(profile, committee, stable):
    """A seat costs 1, and a voter has their weight times a budget."""
    approved = set().union(*(voter.approved for voter in profile))
    if len(approved) < len(committee):
        return approved <= set(committee)
    rows = [
        ({(v, c): 1 for v, voter in enumerate(profile) if c in voter.approved}, 1)
        for c in committee
    ]
    for v, voter in enumerate(profile):
        paid = [(v, c) for c in voter.approved & set(committee)]
        rows.append(({**dict.fromkeys([*paid, (v, "left")], 1), "budget": -weight_of(voter)}, 0))
        for each in [(v, "left"), *paid] if stable else []:
            rows.append(({each: 1, (each, "slack"): 1, (v, "offer"): -1}, 0))
    for c in set(range(profile.num_cand)) - set(committee):
        fans = [v for v, voter in enumerate(profile) if c in voter.approved]
        rows.append(({c: 1} | {(v, "offer" if stable else "left"): 1 for v in fans}, 1))
    return _is_solvable(rows)


def _is_solvable(equations):
    """Whether the equations have a solution without negative numbers, by Bland's rule."""
    names = list(dict.fromkeys(name for terms, _ in equations for name in terms))
    rows = [[Fraction(terms.get(name, 0)) for name in names] + [rhs] for terms, rhs in equations]
    basis = [len(names) + row for row in range(len(rows))]
    rows.append([sum(column) for column in zip(*rows, strict=True)])
    while rows[-1][-1]:
        column = next((j for j, entry in enumerate(rows[-1][:-1]) if entry > 0), None)
        if column is None:
            return False
        ratios = [
            (row[-1] / row[column], basis[i], i)
            for i, row in enumerate(rows[:-1])
            if row[column] > 0
        ]
        leaving = min(ratios)[2]
        pivots = [entry / rows[leaving][column] for entry in rows[leaving]]
        for i, row in enumerate(rows):
            if factor := row[column]:
                rows[i] = [a - factor * b if b else a for a, b in zip(row, pivots, strict=True)]
        rows[leaving], basis[leaving] = pivots, column
    return True


def holds(profile, committee, name):
    if name == "pareto":
        return is_pareto_optimal(profile, committee)
    if name in PRICEABLE:
        return is_priceable(profile, committee, name == PRICEABLE[1])
    return critical_quota(profile, committee, name) * len(committee) < sum(map(weight_of, profile))


def assert_evidence(profile, committee, verdict):
    """The evidence shows what the verdict says, read as a user would."""
    committee, name = set(committee), verdict.name
    if name in PRICEABLE:
        assert (verdict.payments is not None) == (verdict.price is not None) == bool(verdict)
        if verdict:
            _assert_payments(profile, committee, verdict)
    elif verdict:
        assert not verdict.voters | verdict.candidates
    elif name == "pareto":
        assert len(verdict.candidates) == len(committee)
        assert dominates(profile, verdict.candidates, committee)
    else:
        ballots = [set(profile[v].approved) for v in verdict.voters]
        weight = sum(weight_of(profile[v]) for v in verdict.voters)
        assert weight >= verdict.seats * verdict.quota
        assert verdict.share == weight / sum(map(weight_of, profile))
        assert len(verdict.candidates) == (1 if name == "ejr+" else verdict.seats)
        offered = [ballot & (verdict.candidates | committee) for ballot in ballots]
        assert _least_seats(name, offered, committee, profile.num_cand) <= verdict.seats
        if name == "core":
            assert all(len(b & verdict.candidates) > len(b & committee) for b in ballots)
        elif name != "fjr":
            assert all(verdict.candidates <= ballot for ballot in ballots)


def _assert_payments(profile, committee, verdict):
    payments, offers = list(verdict.payments), []
    for voter, paid in zip(profile, payments, strict=True):
        assert set(paid) <= voter.approved & committee
        assert all(type(amount) is Fraction and amount > 0 for amount in paid.values())
        left = weight_of(voter) - sum(paid.values())
        assert left >= 0
        offers.append(left if verdict.name == "priceability" else max([left, *paid.values()]))
    assert verdict.price > 0 or len(profile.approved_candidates()) < len(committee)
    for c in range(profile.num_cand):
        if c in committee:
            assert sum(paid[c] for paid in payments) == verdict.price
        else:
            assert (
                sum(o for o, v in zip(offers, profile, strict=True) if c in v.approved)
                <= verdict.price
            )
