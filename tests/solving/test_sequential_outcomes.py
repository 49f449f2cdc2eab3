"""`solve` for the rules that go in rounds, against abcvoting's exact algorithms."""

import pickle
import random
from fractions import Fraction

import pytest
from abcvoting import abcrules

import abcstruct

from profiles import make_profile, random_ballots

RULES = [
    *("sav", "seqpav", "seqslav", "seqcc", "seqgeom2", "revseqpav", "seqphragmen", "rule-x"),
    *("equal-shares", "equal-shares-with-av-completion", "rule-x-without-phragmen-phase"),
    *("equal-shares-with-increment-completion", "phragmen-enestroem", "consensus-rule", "eph"),
    "greedy-monroe",
]
SMALL = make_profile(4, [{0, 1}, {0, 1}, {0, 1}, {2}, {2}, {3}])


def theirs(rule, profile, size, resolute):
    algorithms = abcrules.Rule(rule).algorithms
    algorithm = "standard-fractions" if "standard-fractions" in algorithms else "standard"
    found = abcrules.compute(rule, profile, size, algorithm=algorithm, resolute=resolute)
    return list(map(frozenset, found))


@pytest.mark.parametrize("rule", RULES)
def test_winners_ties_and_rounds(rule):
    rng = random.Random(rule)
    for _ in range(12):
        profile, size = make_profile(6, random_ballots(rng, None, 8, 6)), rng.randint(1, 4)
        outcome = abcstruct.solve(profile, size, rule)
        winners = theirs(rule, profile, size, False not in abcrules.Rule(rule).resolute_values)
        assert [outcome.committee] == theirs(rule, profile, size, True)
        for each in (outcome, pickle.loads(pickle.dumps(outcome))):
            listed = each.list_committees()
            assert sorted(map(sorted, listed)) == sorted(map(sorted, winners))
            assert listed == list(each.committees())
            assert each.list_committees(1) == listed[:1] == [each.committee]
            assert each.certain == frozenset.intersection(*winners)
            assert each.possible == frozenset.union(*winners)
            assert (each.score, each.proof, each.domain) == (None, None, None)
            taken = {step.candidate for step in each.rounds}
            assert each.committee == (
                set(range(6)) - taken if rule in ("revseqpav", "eph") else taken
            )


def test_the_values_of_rounds():
    def rounds(rule):
        return [(r.candidate, r.value, r.tied) for r in abcstruct.solve(SMALL, 2, rule).rounds]

    assert rounds("seqpav") == [(0, 3, {0, 1}), (2, 2, {2})]
    assert rounds("seqphragmen") == [(0, Fraction(1, 3), {0, 1}), (2, Fraction(1, 2), {2})]
    assert rounds("revseqpav") == [(3, 1, {3}), (1, Fraction(3, 2), {0, 1})]
    assert abcstruct.solve(SMALL, 2, "av").rounds is None


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda: abcstruct.solve(SMALL, 2, "seqpav", include=[0]), "included or excluded"),
        (lambda: abcstruct.solve(SMALL, 2, "seqpav", exclude=[0]), "included or excluded"),
        (lambda: abcstruct.solve(SMALL, 2, "seqpav", backend="prices"), "takes no backend"),
        (lambda: abcstruct.solve(SMALL, 2, "seqpav").margin(0), "no margins"),
        (lambda: abcstruct.score(SMALL, {0}, "equal-shares"), "has no score"),
        (lambda: abcstruct.solve(SMALL, 2).proof.verify(SMALL, "seqpav"), "no proofs"),
        (lambda: abcstruct.solve(SMALL, 5, "seqpav"), "committeesize"),
        (lambda: abcstruct.solve(make_profile(2, []), 1, "seqpav"), "no voters"),
        (lambda: abcstruct.solve(SMALL, 2, "leximaxphragmen"), "pav, .*monroe, .*equal-shares"),
        (lambda: abcstruct.solve(make_profile(2, [{0}], [2]), 1, "greedy-monroe"), "unit weights"),
    ],
)
def test_what_has_no_meaning_says_so(ask, cause):
    with pytest.raises(ValueError, match=cause):
        ask()


def test_limits_hold_for_ties_and_too_many_are_refused():
    ring = make_profile(30, [{c, (c + 1) % 30} for c in range(30)])
    outcome = abcstruct.solve(ring, 6, "seqphragmen", budget=0)
    with pytest.raises(abcstruct.BudgetExceededError, match="all ties") as caught:
        outcome.list_committees()
    assert caught.value.committee == outcome.committee == theirs("seqphragmen", ring, 6, True)[0]
    with pytest.raises(abcstruct.TooManyWinnersError):
        abcstruct.solve(make_profile(60, [range(60)]), 30, "seqpav").list_committees()
