"""Elkind and Lackner's definitions word for word, and brute force over them."""

from itertools import combinations, pairwise, permutations, product

SAME_AS = {"DE": "CI", "PSP": "CI", "PE": "CI", "PSC": "SSC"}
DOMAINS = ["2PART", "PART", "VEI", "VI", "CEI", "CI", "DUE", "SSC", "WSC", *SAME_AS]


def with_synonyms(names):
    return {name for name in DOMAINS if SAME_AS.get(name, name) in names}


def restricted(ballots, voters, candidates):
    """The number of candidates and the ballots of a sub-profile."""
    return len(candidates), [
        {new for new, old in enumerate(candidates) if old in ballots[voter]} for voter in voters
    ]


def _interval(flags):
    return "0" not in "".join("01"[flag] for flag in flags).strip("0")


def _extremal(flags):
    return _interval(flags) and _interval([not flag for flag in flags])


def _monotone(values):
    return values in (sorted(values), sorted(values, reverse=True))


def _leanings(num_cand, line):
    for a, b in combinations(range(num_cand), 2):
        yield [(a in ballot) - (b in ballot) for ballot in line]


ALONG_VOTERS = {
    "VI": lambda m, line: all(_interval([c in v for v in line]) for c in range(m)),
    "VEI": lambda m, line: all(_extremal([c in v for v in line]) for c in range(m)),
    "WSC": lambda m, line: all(map(_monotone, _leanings(m, line))),
    "SSC": lambda m, line: all(_monotone([x for x in xs if x]) for xs in _leanings(m, line)),
}
ALONG_CANDIDATES = {
    "CI": lambda axis, ballots: all(_interval([c in v for c in axis]) for v in ballots),
    "CEI": lambda axis, ballots: all(_extremal([c in v for c in axis]) for v in ballots),
}


def _solvable(size, limits):
    """Whether some numbers p have p[j] - p[i] <= d for each (i, j, d), by Bellman and Ford."""
    p = [0] * size
    for _ in range(size + 1):
        before = list(p)
        for i, j, d in limits:
            p[j] = min(p[j], p[i] + d)
        if p == before:
            return True
    return False


def _has_one_radius(axis, ballots):
    """Whether the candidates can stand in this order. A gap of 1 is small against the radius."""
    ballots = [ballot for ballot in ballots if ballot]
    radius = size = len(axis) + len(ballots)
    limits = [(right, left, 0) for left, right in pairwise(axis)]
    for voter, ballot in enumerate(ballots, start=len(axis)):
        passed = False
        for c in axis:
            passed |= c in ballot
            if c in ballot:
                limits += [(voter, c, radius), (c, voter, radius)]
            else:
                limits.append((c, voter, -radius - 1) if passed else (voter, c, -radius - 1))
    return _solvable(size, limits)


def in_domain(name, num_cand, ballots):
    """By trying every order; DE, PSP, PE and PSC by the paper's equivalences."""
    name = SAME_AS.get(name, name)
    distinct = set(map(frozenset, ballots))
    if name in ("PART", "2PART"):
        covered_once = sorted(c for ballot in distinct for c in ballot) == list(range(num_cand))
        return covered_once and (name == "PART" or len(distinct) == 2)
    if name in ALONG_VOTERS:
        lines = [()]
        # The start of a good line is good, so bad starts need not be continued.
        while lines:
            line = lines.pop()
            if ALONG_VOTERS[name](num_cand, line):
                if len(line) == len(distinct):
                    return True
                lines += [(*line, ballot) for ballot in distinct.difference(line)]
        return False
    fits = ALONG_CANDIDATES["CI" if name == "DUE" else name]
    axes = (axis for axis in permutations(range(num_cand)) if fits(axis, distinct))
    return any(name != "DUE" or _has_one_radius(axis, distinct) for axis in axes)


def _lists_all(order, size):
    return sorted(order) == list(range(size))


def _rankings_fit(name, witness, num_cand, ballots):
    rankings = witness.rankings
    if len(rankings) != len(ballots) or not all(_lists_all(r, num_cand) for r in rankings):
        return False
    pairs = list(permutations(range(num_cand), 2))
    prefers = [{(a, b) for a, b in pairs if r.index(a) < r.index(b)} for r in rankings]
    for above, ballot in zip(prefers, ballots, strict=True):
        if not above.issuperset(product(ballot, set(range(num_cand)) - set(ballot))):
            return False
    if name == "PSP":
        axis = witness.candidate_order
        triples = [*combinations(axis, 3), *combinations(axis[::-1], 3)]
        return _lists_all(axis, num_cand) and all(
            (b, c) in above for above in prefers for a, b, c in triples if (a, b) in above
        )
    if name == "PSC":
        order = witness.voter_order
        return _lists_all(order, len(ballots)) and all(
            _monotone([pair in prefers[voter] for voter in order]) for pair in pairs
        )
    xs, ys = witness.voter_positions, witness.candidate_positions
    return (len(xs), len(ys)) == (len(ballots), num_cand) and all(
        above == {(a, b) for a, b in pairs if abs(x - ys[a]) < abs(x - ys[b])}
        for above, x in zip(prefers, xs, strict=True)
    )


def witness_holds(name, witness, num_cand, ballots):
    """Whether the attributes of a witness meet the definition of the named domain."""
    if name in ("PART", "2PART"):
        parts = sorted(map(sorted, witness.parts))
        distinct = sorted(map(sorted, set(map(frozenset, ballots))))
        return parts == distinct and in_domain(name, num_cand, ballots)
    if name in ALONG_VOTERS:
        order = witness.voter_order
        return _lists_all(order, len(ballots)) and ALONG_VOTERS[name](
            num_cand, [ballots[voter] for voter in order]
        )
    if name in ALONG_CANDIDATES:
        axis = witness.candidate_order
        return _lists_all(axis, num_cand) and ALONG_CANDIDATES[name](axis, ballots)
    if name in ("DUE", "DE"):
        xs, ys = witness.voter_positions, witness.candidate_positions
        radii = witness.radii if name == "DE" else [witness.radius] * len(ballots)
        return (len(xs), len(radii), len(ys)) == (len(ballots), len(ballots), num_cand) and all(
            radius >= 0 and set(ballot) == {c for c, y in enumerate(ys) if abs(x - y) <= radius}
            for ballot, x, radius in zip(ballots, xs, radii, strict=True)
        )
    return _rankings_fit(name, witness, num_cand, ballots)
