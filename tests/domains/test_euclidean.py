import random

from abcstruct import BallotMatrix, detect

from domain_oracles import in_domain, witness_holds
from profiles import random_ballots


def test_due_matches_brute_force_where_ci_and_vi_do_not_decide():
    rng = random.Random(1)
    answers = []
    while answers.count(False) < 30:
        ballots = random_ballots(rng, "CI", 6, 5)
        structure = detect(BallotMatrix.from_ballots(5, ballots))
        if "VI" in structure:
            answers.append(in_domain("DUE", 5, ballots))
            assert ("DUE" in structure) == answers[-1], ballots
    assert answers.count(True) > 30


def test_hidden_positions_are_replaced_by_exact_ones():
    rng = random.Random(2)
    for _ in range(150):
        num_cand, radius = rng.randint(1, 60), rng.choice([0, 2, 5, 20, 60])
        places = [rng.randrange(100) for _ in range(num_cand)]
        voters = [rng.randrange(-10, 110) for _ in range(rng.randint(1, 80))]
        ballots = [{c for c, y in enumerate(places) if abs(x - y) <= radius} for x in voters]
        witness = detect(BallotMatrix.from_ballots(num_cand, ballots))["DUE"]
        assert witness_holds("DUE", witness, num_cand, ballots)
