"""The rules in rounds against abcvoting's exact algorithms, and against their definitions."""

import random
from fractions import Fraction

import pytest
import yaml
from abcvoting import abcrules, misc

from abcstruct._sequential.count import Count
from abcstruct._sequential.rules import RULES, sequential_rule

from profiles import make_profile
from shared_data import data_path

THIELE = ["seqpav", "seqslav", "seqcc", "seqgeom3", "seqadams", "seqav"]
THIELE += ["revseqpav", "revseqcc", "revseqadams", "revseqgeom1.5"]
EXACT_IN_ABCVOTING = [rule for rule in [*RULES, *THIELE, "rule-x"] if rule != "maximin-support"]
# Fractions, since some versions of abcvoting divide whole weights into floats.
WEIGHTS = [[1], [1], [1, 2], [1, 2, 3], [10**17, 10**17 + 1], [Fraction(3, 2), Fraction(7, 3), 1]]

pytestmark = pytest.mark.usefixtures("plugin_on")


def tied_election(rng, weights=WEIGHTS, most=7):
    """Few voters, short ballots and clones: ties in most rounds, and near-ties."""
    num_cand = rng.randint(2, most) if most > 7 or rng.random() < 0.8 else 11
    original = [rng.randrange(num_cand) if rng.random() < 0.3 else c for c in range(num_cand)]
    longest, pool = rng.choice([1, 2, num_cand]), rng.choice(weights)
    drawn = [
        rng.sample(range(num_cand), rng.randint(0, longest)) for _ in range(rng.randint(1, 9))
    ]
    ballots = [{c for c in range(num_cand) if original[c] in ballot} for ballot in drawn]
    profile = make_profile(num_cand, ballots, [Fraction(rng.choice(pool)) for _ in ballots])
    return profile, rng.randint(1, min(num_cand, 5 if num_cand < 8 else 3))


def exactly(rule, profile, size, **options):
    algorithm = (
        "standard" if "standard" in abcrules.Rule(rule).algorithms else "standard-fractions"
    )
    if not rule.startswith("revseq"):
        return abcrules.compute(rule, profile, size, algorithm=algorithm, **options)
    # From nine candidates on, abcvoting can list a winner twice.
    limit = options.pop("max_num_of_committees", None)
    winners = abcrules.compute(rule, profile, size, algorithm=algorithm, **options)
    return misc.sorted_committees(set(map(frozenset, winners)))[:limit]


@pytest.mark.parametrize("rule", EXACT_IN_ABCVOTING)
def test_winners_are_those_of_abcvoting_tie_for_tie(rule, any_size, log):
    rng, calls = random.Random(rule + any_size), 0
    # abcvoting tries every number of coins, and would not end with the large weights.
    weights = {"greedy-monroe": [[1]]}.get(rule, WEIGHTS[:4] if "increment" in rule else WEIGHTS)
    for _ in range(40):
        profile, size = tied_election(rng, weights)
        if rule.startswith("revseq") and profile.num_cand > 7:
            size = profile.num_cand - size
        modes = [{"resolute": True}]
        if False in abcrules.Rule(rule).resolute_values:
            modes += [{"resolute": False, "max_num_of_committees": n} for n in (None, 1, 2, 5)]
        for options in modes:
            ours = abcrules.compute(rule, profile, size, **options)
            assert ours == exactly(rule, profile, size, **options), (str(profile), size, options)
            assert {type(committee) for committee in ours} == {misc.CandidateSet}
            calls += 1
    assert log.messages == ["solved by rounds"] * calls


def maximin_winners(profile, size):
    """By Hall's theorem, and in the order of a walk that is depth first."""

    def support(members):
        groups = (set(group) for group in misc.powerset(members) if group)
        return min(
            Fraction(sum(v.weight for v in profile if v.approved & group), len(group))
            for group in groups
        )

    layer = [frozenset()]
    for _ in range(size):
        later = []
        for members in layer:
            value = {c: support(members | {c}) for c in profile.candidates if c not in members}
            later += [members | {c} for c in value if value[c] == max(value.values())]
        layer = list(dict.fromkeys(later))
    return layer


def test_maximin_support_by_its_definition(any_size, log):
    rng = random.Random(any_size)
    for _ in range(40):
        profile, size = tied_election(rng)
        winners = maximin_winners(profile, size)
        assert abcrules.compute("maximin-support", profile, size) == winners[:1]
        for limit in (None, 3):
            options = {"resolute": False, "max_num_of_committees": limit}
            ours = abcrules.compute("maximin-support", profile, size, **options)
            assert ours == misc.sorted_committees(winners[:limit])
    assert log.messages == ["solved by rounds"] * 120


@pytest.mark.parametrize("rule", [*RULES, "seqpav", "seqcc", "revseqpav", "revseqcc"])
def test_the_ways_to_ask_for_winners_agree(rule, any_size):
    rng = random.Random(rule + any_size)
    for _ in range(12):
        profile, size = tied_election(rng, [[1]], most=9)
        count = Count(sequential_rule(rule), profile, size)
        winners = list(count.committees())
        assert winners[0] == count.committee()
        assert sorted(map(sorted, winners)) == sorted(map(sorted, count.listed()))
        assert count.number() == len(winners)
        expected = frozenset.intersection(*winners), frozenset.union(*winners)
        assert count.certain_and_possible() == expected
        taken = {step.candidate for step in count.rounds()}
        assert winners[0] == (set(profile.candidates) - taken if count.rule.removes else taken)


def election_of_blocks(rng):
    """Copies of a few small elections side by side, with a voter or two across them."""
    ballots, num_cand = [], 0
    while num_cand < 8:
        width = rng.randint(1, 3)
        block = [rng.sample(range(width), rng.randint(1, width)) for _ in range(rng.randint(1, 3))]
        for _ in range(rng.randint(1, 4 - width + 1)):
            ballots += [[num_cand + c for c in ballot] for ballot in block]
            num_cand += width
    ballots += [rng.sample(range(num_cand), rng.choice([2, num_cand])) for _ in range(2)]
    ballots = ballots[: len(ballots) - rng.randint(0, 2)]
    label = rng.sample(range(num_cand), num_cand)
    profile = make_profile(num_cand, [[label[c] for c in ballot] for ballot in ballots])
    return profile, rng.randint(1, num_cand)


@pytest.mark.parametrize("rule", [*RULES, "seqpav", "seqcc", "seqadams", "revseqpav", "revseqcc"])
def test_shortcuts_lose_no_winner_where_abcvoting_would_not_end(rule, monkeypatch):
    rng = random.Random(rule)
    monkeypatch.setattr("abcstruct._sequential.count.FEW_ROUNDS", 0)
    monkeypatch.setattr("abcstruct._sequential.order.PATIENCE", 10**9)
    for _ in range(3 if rule == "maximin-support" else 12):
        count = Count(sequential_rule(rule), *election_of_blocks(rng))
        every_order = list(count.committees())
        assert sorted(map(sorted, count.listed())) == sorted(map(sorted, every_order))


@pytest.mark.parametrize(
    ("rule", "function", "arguments", "field"),
    [
        ("seqpav", "_seq_thiele_resolute", ["pav", ...], "delta_score"),
        ("revseqslav", "_revseq_thiele_resolute", ["slav", ...], "delta_score"),
        ("seqphragmen", "_seqphragmen_resolute", [..., "standard-fractions"], "max_load"),
        ("equal-shares", "_equal_shares_algorithm", [..., "standard-fractions", True], "cost"),
    ],
)
def test_rounds_are_those_that_abcvoting_records(rule, function, arguments, field, any_size):
    rng, place = random.Random(rule), arguments.index(...)
    for _ in range(30):
        profile, size = tied_election(rng)
        filled = [*arguments[:place], profile, size, *arguments[place + 1 :]]
        _, record = getattr(abcrules, function)(*filled)
        theirs = list(zip(record["next_cand"], record["tied_cands"], record[field], strict=True))
        if later := record.get("phragmen_phase"):
            theirs += zip(later["next_cand"], later["tied_cands"], later["max_load"], strict=True)
        ours = Count(sequential_rule(rule), profile, size).rounds()
        for step, (candidate, tied, value) in zip(ours, theirs, strict=True):
            assert (step.candidate, step.tied) == (candidate, {candidate, *tied})
            assert (size + 1 if step.value is None else step.value) == value


@pytest.mark.parametrize("rule", ["seqpav", "revseqpav", "seqphragmen", "equal-shares", "eph"])
def test_elections_that_are_large_by_themselves(rule):
    rng = random.Random(rule)
    ballots = [rng.sample(range(12), rng.randint(1, 6)) for _ in range(300)]
    profile = make_profile(12, ballots, [10**17 + rng.randrange(3) for _ in ballots])
    ours = abcrules.compute(rule, profile, 8, algorithm="abcstruct", resolute=False)
    assert ours == exactly(rule, profile, 8, resolute=False)


def test_recorded_winners_of_the_instances_of_abcvoting():
    seen = set()
    for number, path in enumerate(sorted(data_path("abcvoting").glob("*.abc.yaml"))):
        data = yaml.load(path.read_text(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        profile = make_profile(data["num_cand"], data["profile"], data.get("voter_weights"))
        for case in data["compute"]:
            rule = case["rule_id"]
            if case["result"] is None or not (sequential_rule(rule) or rule == "monroe"):
                continue
            if rule == "maximin-support" and number % 4:
                continue
            seen.add(rule)
            case |= {"result": list(map(set, case["result"])), "algorithm": "abcstruct"}
            abcrules.compute(profile=profile, committeesize=data["committeesize"], **case)
    assert seen >= {*RULES, "seqpav", "revseqpav", "monroe"} - {"equal-shares-without-completion"}


@pytest.mark.parametrize("rule", EXACT_IN_ABCVOTING)
@pytest.mark.parametrize("factor", [Fraction(1, 70), 0.1, Fraction(1, 10**400), 10**400])
def test_the_unit_of_weight_does_not_matter(rule, factor):
    if rule == "greedy-monroe":
        with pytest.raises(ValueError, match="Greedy Monroe is only defined for unit weights"):
            abcrules.compute(rule, make_profile(2, [{0}], [factor]), 1)
        return
    rng, resolute = random.Random(rule), "increment" in rule
    for _ in range(5):
        profile, size = tied_election(rng, [[1, 2, 4]])
        expected = exactly(rule, profile, size, resolute=resolute)
        for voter in profile:
            voter.weight = int(voter.weight) * factor
        assert abcrules.compute(rule, profile, size, resolute=resolute) == expected


@pytest.mark.parametrize("rule", [rule for rule in RULES if rule != "greedy-monroe"] + THIELE)
def test_a_voter_of_weight_zero_is_left_out(rule, any_size):
    rng = random.Random(rule)
    for _ in range(4):
        profile, size = tied_election(rng, [[1]])
        others = [voter.approved for voter in profile][1:] or [set()]
        expected = abcrules.compute(rule, make_profile(profile.num_cand, others), size)
        profile[0].weight = 0
        assert abcrules.compute(rule, profile, size) == expected


def test_a_lead_that_floats_cannot_see_decides():
    profile = make_profile(2, [{0}, {1}], [10**17, 10**17 + 1])
    for rule in set(RULES) - {"greedy-monroe", "equal-shares-without-completion"}:
        assert abcrules.compute(rule, profile, 1) == [{1}], rule


def test_the_increment_skips_coins_that_cannot_be_enough():
    profile = make_profile(5, [{0}, {2, 3, 4}], [10**17, 1])
    assert abcrules.compute("equal-shares-with-increment-completion", profile, 3) == [{0, 2, 3}]


def test_enestroem_with_many_seats():
    rng = random.Random(1)
    profile = make_profile(45, [rng.sample(range(45), 20) for _ in range(60)])
    theirs = abcrules.compute("phragmen-enestroem", profile, 40, algorithm="float-fractions")
    assert abcrules.compute("phragmen-enestroem", profile, 40) == theirs
    rounds = Count(sequential_rule("phragmen-enestroem"), profile, 40).rounds()
    assert [step.is_exact for step in (rounds[0], rounds[5], rounds[30])] == [True, True, False]
    first = max(sum(c in voter.approved for voter in profile) for c in range(45))
    assert rounds[0].value == first > rounds[5].value > rounds[30].value > 0


def test_enestroem_stays_exact_where_the_numbers_stay_short():
    parties = make_profile(80, [range(40), range(40, 80)], [2, 1])
    rounds = Count(sequential_rule("phragmen-enestroem"), parties, 45).rounds()
    assert (rounds[-1].value, rounds[-1].is_exact) == (Fraction(1, 15), True)


def test_enestroem_has_the_same_values_between_bounds(monkeypatch):
    rng, rule = random.Random(2), sequential_rule("phragmen-enestroem")
    elections = [tied_election(rng) for _ in range(30)]

    def values():
        return [[step.value for step in Count(rule, *each).rounds()] for each in elections]

    monkeypatch.setattr("abcstruct._sequential.rules.enestroem.FEW_BITS", 10**9)
    written_out = values()
    monkeypatch.setattr("abcstruct._sequential.rules.enestroem.FEW_BITS", 0)
    assert values() == written_out
