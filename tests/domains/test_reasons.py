import random

import pytest

from abcstruct import BallotMatrix, detect

from domain_oracles import DOMAINS, SAME_AS, in_domain, restricted
from profiles import make_profile, random_ballots
from shared_data import records


def assert_reason_holds(name, reason, num_cand, ballots):
    voters, candidates = reason.voters, reason.candidates
    assert not in_domain(name, *restricted(ballots, voters, candidates))
    shown = [frozenset(ballots[voter]) for voter in voters]
    count = len(set(map(frozenset, ballots)))
    if name == "2PART" and count != 2:
        assert len(set(shown)) == len(voters) == min(count, 3)
        assert f"distinct ballots is {count}," in str(reason)
    elif name in ("PART", "2PART") and voters:
        one, other = (ballot & set(candidates) for ballot in shown)
        assert one & other
        assert one != other
    elif name in ("PART", "2PART"):
        (candidate,) = candidates
        assert candidate in set(range(num_cand)).difference(*ballots)
    else:
        for voter in voters:
            assert in_domain(name, *restricted(ballots, set(voters) - {voter}, candidates))
        for candidate in candidates:
            assert in_domain(name, *restricted(ballots, voters, set(candidates) - {candidate}))


def test_reasons_for_the_reference_profiles():
    explained = set()
    for record in records("domains.jsonl"):
        structure = detect(BallotMatrix.from_ballots(record["m"], record["ballots"]))
        for name in set(DOMAINS) - set(SAME_AS) - set(record["domains"]):
            assert_reason_holds(name, structure.why_not(name), record["m"], record["ballots"])
            explained.add(name)
    assert len(explained) == 9


@pytest.mark.parametrize("name", DOMAINS)
def test_a_large_profile_gets_a_small_reason(name):
    rng = random.Random(1)
    ballots = [set(), set(), *random_ballots(rng, None, 2000, 30)]
    reason = detect(BallotMatrix.from_ballots(30, ballots)).why_not(name)
    assert max(len(reason.voters), len(reason.candidates)) <= 7
    assert_reason_holds(name, reason, 30, ballots)


def test_the_one_voter_who_spoils_a_profile_is_found():
    ballots = [set(range(a, b)) for a in range(40) for b in range(a + 1, 41)]
    ballots.insert(333, {3, 30})
    reason = detect(BallotMatrix.from_ballots(40, ballots)).why_not("CI")
    assert 333 in reason.voters
    assert_reason_holds("CI", reason, 40, ballots)


def test_a_long_cycle_is_kept_whole_and_listed():
    ballots = [{c, (c + 1) % 25} for c in range(25)]
    reason = detect(BallotMatrix.from_ballots(26, [*ballots, {25}])).why_not("CI")
    assert reason.voters == reason.candidates == tuple(range(25))
    assert str(reason).splitlines()[-1] == "voter 24: {0, 24}"


def test_the_table_has_the_names_as_they_were():
    profile = make_profile(4, [{0, 1}, {0, 1}, {1, 3}, {0, 3}], names=["Ann", "Bo", "Cy", "Dee"])
    structure = detect(profile)
    profile.cand_names[0] = "Zed"
    assert str(structure.why_not("CI")).splitlines()[1:] == [
        "         Ann  Bo  Dee",
        "voter 0  x    x   .",
        "voter 2  .    x   x",
        "voter 3  x    .   x",
    ]


def test_names_for_a_matrix():
    matrix = BallotMatrix.from_ballots(2, [{0}])
    assert str(detect(matrix).why_not("PART")).split()[-1] == "1"
    assert str(detect(matrix, cand_names=["a", "b"]).why_not("PART")).split()[-1] == "b"
    with pytest.raises(ValueError, match="2 candidates but 1 names"):
        detect(matrix, cand_names=["a"])


def test_there_is_no_reason_for_a_domain_that_holds():
    with pytest.raises(ValueError, match="The profile is CI"):
        detect(make_profile(2, [{0}])).why_not("CI")


def test_control_codes_in_names_are_escaped():
    matrix = BallotMatrix.from_ballots(3, [{0, 1}, {1, 2}, {0, 2}])
    reason = detect(matrix, cand_names=["\x1b[2J", "a\nb", "\u202ec"]).why_not("CI")
    assert str(reason).splitlines()[1].split() == ["\\x1b[2J", "a\\nb", "\\u202ec"]
