"""Small random profiles for tests, drawn without the package's own samplers."""

from fractions import Fraction

from abcvoting.preferences import Profile, Voter


def make_profile(num_cand, ballots, weights=None, names=None):
    profile = Profile(num_cand, cand_names=names)
    for ballot, weight in zip(ballots, weights or [1] * len(ballots), strict=True):
        profile.add_voter(Voter(list(ballot), weight))
    return profile


def _interval(rng, size):
    start = rng.randrange(size)
    return range(start, min(size, start + rng.randint(1, rng.randint(1, size))))


def _extremal(rng, size):
    cut = rng.randint(0, size)
    return rng.choice([range(cut), range(cut, size)])


def _by_candidate(draw, rng, num_voters, num_cand):
    supporters = [draw(rng, num_voters) for _ in range(num_cand)]
    return [{c for c in range(num_cand) if voter in supporters[c]} for voter in range(num_voters)]


def _part(rng, num_voters, num_cand):
    party = [rng.randrange(num_voters) for _ in range(num_cand)]
    return [{c for c in range(num_cand) if party[c] == p} for p in range(num_voters)]


def _wsc(rng, num_voters, num_cand):
    first, last = ({c for c in range(num_cand) if rng.random() < 0.5} for _ in range(2))
    middle = rng.choice([first & last, first | last])
    return [rng.choice([first, middle, last]) for _ in range(num_voters)]


DRAW = {
    "PART": _part,
    "WSC": _wsc,
    "VEI": lambda rng, n, m: _by_candidate(_extremal, rng, n, m),
    "VI": lambda rng, n, m: _by_candidate(_interval, rng, n, m),
    "CEI": lambda rng, n, m: [set(_extremal(rng, m)) for _ in range(n)],
    "CI": lambda rng, n, m: [set(_interval(rng, m)) for _ in range(n)],
    None: lambda rng, n, m: [set(rng.sample(range(m), len(_interval(rng, m)))) for _ in range(n)],
}


def random_ballots(rng, domain, num_voters, num_cand):
    """Shuffled ballots in the domain; `None` stands for any profile."""
    label = rng.sample(range(num_cand), num_cand)
    ballots = [{label[c] for c in ballot} for ballot in DRAW[domain](rng, num_voters, num_cand)]
    rng.shuffle(ballots)
    return ballots


def awkward_election(rng, domain, max_cand=8, weighted=True):
    """A profile and a committee size, with clones, unapproved candidates and trivial ballots."""
    approved = rng.randint(1, max_cand - 1)
    ballots = random_ballots(rng, domain, rng.randint(1, 12), approved)
    num_cand = rng.choice([approved, approved, rng.randint(approved, max_cand)])
    for extra in range(approved, num_cand):
        original = rng.choice([None, rng.randrange(approved)])
        ballots = [ballot | {extra} if original in ballot else ballot for ballot in ballots]
    ballots += rng.choices(ballots, k=rng.randrange(3))
    ballots += [trivial for trivial in (set(), set(range(num_cand))) if rng.random() < 0.15]
    label = rng.sample(range(num_cand), num_cand)
    ballots = [{label[c] for c in ballot} for ballot in rng.sample(ballots, len(ballots))]
    pools = [
        [1],
        [1],
        [1, 2, 3, 6],
        [Fraction(1, 2), Fraction(1, 3), Fraction(5, 6), 1],
        [0.1, 0.2, 0.3, 0.25],
        [10**17, 10**17 + 1, 2 * 10**17, 1],
    ]
    weights = rng.choices(rng.choice(pools) if weighted else [1], k=len(ballots))
    size = rng.choice([1, num_cand, *(rng.randint(1, num_cand) for _ in range(8))])
    return make_profile(num_cand, ballots, weights), size


def ring(offsets, base=1, bits="0" * 15):
    """One ballot turned round a circle of candidates. Ballot i weighs `base` plus digit i."""
    size = len(bits)
    ballots = [{(c + turn) % size for c in offsets} for turn in range(size)]
    return make_profile(size, ballots, [base + int(bit) for bit in bits])
