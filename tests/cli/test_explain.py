"""`solve` with `--explain`, constraints, `--status`, and the rules that go in rounds."""

import json
import random
from fractions import Fraction

import pytest

import abcstruct
from abcstruct._solving.margins import Margins

from election_files import EXAMPLE, PABULIB, as_table, write
from oracles import all_scores

TOWN = "A,B,C,D\n1,1,0,0\n1,1,0,0\n1,1,0,0\n0,0,1,0\n0,0,1,0\n1,0,0,0\n0,0,0,1\n"


@pytest.fixture(autouse=True)
def files(tmp_path):
    rng = random.Random(0)
    write(tmp_path, "town.csv", TOWN)
    write(tmp_path, "hard.csv", as_table(24, [rng.sample(range(24), 5) for _ in range(60)]))


def test_text_of_margins(call):
    assert call("solve", "town.csv", "-k", 2, "--explain").out.split("\n\n")[1:3] == [
        "Voters:     14.3% have 0 members\n"
        "            85.7% have 1 member\n"
        "Rival:     B in place of C\n"
        "           scores 11/2 (5.5), which is worse by 1/2 (0.5)",
        "Elected  Approvals  Margin     Candidate\n"
        "yes      4          1          A\n"
        "yes      2          1/2 (0.5)  C\n"
        "no       3          1/2 (0.5)  B\n"
        "no       1          1          D",
    ]


def test_text_of_rounds(call):
    out = call("solve", "town.csv", "-k", 3, "--explain", "--rule", "equal-shares").out
    assert "Score" not in out
    assert "Round  By     Value" in out
    assert "\n1      price  1/4 (0.25)" in out
    assert "\nFrom round 2: " in out
    assert "breaks any" in call("solve", "town.csv", "-k", 2, "--rule", "greedy-monroe").out
    assert "Removed" in call("solve", "town.csv", "-k", 2, "--explain", "--rule", "revseqpav").out
    rule = "equal-shares-without-completion"
    assert (
        "Winners:   nobody\nUnfilled:  1 seat"
        in call("solve", "town.csv", "-k1", "--rule", rule).out
    )
    assert "no margins" in call("solve", "town.csv", "-k", 2, "--explain", "--rule", "lexcc").out


@pytest.mark.parametrize("rule", ["pav", "minimaxav", "monroe"])
@pytest.mark.parametrize("options", [[], ["--include", "hill trail", "--exclude", "Library"]])
def test_json_against_brute_force(call, rule, options):
    profile = abcstruct.read(EXAMPLE)
    names = profile.cand_names
    scores = {
        frozenset(names[c] for c in committee): score
        for committee, score in all_scores(rule, profile, 3).items()
    }
    if options:
        scores = {c: scores[c] for c in scores if "Hill trail" in c and "Library" not in c}
    (found,) = call(
        "solve", EXAMPLE, "-k3", "--rule", rule, "--explain", "--json", *options
    ).records
    winner, best = frozenset(found["committees"][0]), Fraction(found["score"])
    assert best == scores[winner] == (min if rule == "minimaxav" else max)(scores.values())
    assert found.get("include") == (["Hill trail"] if options else None)
    for number, each in enumerate(found["candidates"]):
        name = names[number]
        losses = [abs(best - scores[c]) for c in scores if (name in c) != (name in winner)]
        assert (each["name"], each["elected"]) == (name, name in winner)
        assert each["margin"] == (str(min(losses)) if losses else None)
        assert each["approvals"] == str(sum(number in voter.approved for voter in profile))
    rival = found["rival"]
    assert Fraction(rival["score"]) == scores[frozenset(rival["committee"])]
    assert Fraction(rival["margin"]) == min(abs(best - scores[c]) for c in scores if c != winner)
    held = [sum(names[c] in winner for c in voter.approved) for voter in profile]
    assert found["shares"] == [held.count(count) / 20 for count in range(max(held) + 1)]


def test_rounds_in_json(call):
    (found,) = call("solve", "town.csv", "-k3", "--rule", "seqpav", "--explain", "--json").records
    assert (found["score"], found["rival"], found["backend"]) == (None, None, "rounds")
    rounds = [(each["candidate"], each["value"], each["tied"]) for each in found["rounds"]]
    assert rounds == [("A", "4", ["A"]), ("C", "2", ["C"]), ("B", "3/2", ["B"])]


@pytest.mark.parametrize("rule", ["monroe", "greedy-monroe", "seqphragmen", "equal-shares", "eph"])
def test_a_count_stands_for_that_many_voters(call, tmp_path, rule):
    path = write(tmp_path, "a.cat", "7: {1,2},{3,4}\n1: 3,{1,2,4}\n2: {4,2},{1,3}\n")
    profile = abcstruct.read(path)
    outcome, (found,) = (
        abcstruct.solve(profile, 3, rule),
        call("solve", path, "-k3", "--rule", rule, "--all", "--json").records,
    )
    assert len(profile) == 10
    assert found["score"] == (outcome.score and str(outcome.score))
    assert found["committees"] == [
        [profile.cand_names[c] for c in sorted(each)] for each in outcome.committees()
    ]


def test_monroe_refuses_more_voters_than_fit_in_memory(call, tmp_path):
    write(tmp_path, "a.cat", f"{10**12}: 1,2\n1: 2,1\n")
    assert "at most 20,000,000 voters" in call("solve", "a.cat", "-k1", "--rule", "monroe").err


def test_titles(call, tmp_path):
    write(tmp_path, "a.pb", PABULIB)
    assert "  1 (Café)\n" in call("solve", "a.pb", "-k", 1, "--explain").out
    assert "Excluded:  1 (Café)\n" in call("solve", "a.pb", "-k", 1, "--exclude", "Café").out
    call("solve", "a.pb", "-k", 1, "--proof", "p.json")
    assert "Winners:   1  Café\n" in call("verify", "a.pb", "p.json").out


@pytest.mark.parametrize(
    ("options", "status", "cause"),
    [
        ("--include E", 1, "No candidate is called 'E'"),
        ("--include A --exclude a", 1, "both included and excluded: A"),
        ("--include A --include B --include C", 1, "3 candidates are included, for 2 seats"),
        ("--exclude A --exclude B --exclude C", 1, "No committee is left"),
        ("--include A --rule seqpav", 2, "goes in rounds"),
        ("--backend prices --rule seqpav", 2, "takes no backend"),
        ("--proof p.json --rule seqpav", 0, "no score to prove"),
        ("--proof p.json --rule monroe", 0, "Monroe's rule has no proofs"),
        ("--proof p.json --include A", 0, "none with --include"),
    ],
)
def test_what_cannot_be_done_says_why(call, tmp_path, options, status, cause):
    result = call("solve", "town.csv", "-k", 2, *options.split())
    assert (result.status, cause in result.err) == (status, True), result.err
    assert not (tmp_path / "p.json").exists()


@pytest.mark.parametrize("jobs", [1, 2])
def test_status_gives_every_file_a_line(call, jobs):
    words = "solve", "town.csv", "absent.csv", "hard.csv", "-k4", "--budget=0", "--rule=monroe"
    (plain,) = call(*words, "--json").records
    result = call(*words, "--status", "--jobs", jobs)
    solved, failed, unproved = result.records
    assert (result.status, solved) == (1, {**plain, "status": "solved"})
    assert (failed["file"], failed["status"]) == ("absent.csv", "failed")
    assert (unproved["status"], len(unproved["best_committee"])) == ("unproved", 4)
    assert int(unproved["best_score"]) < int(unproved["bound"])
    assert "committees" not in unproved
    aside = [line for line in call(*words, "--json").err.splitlines() if line.startswith("{")]
    assert list(map(json.loads, aside)) == [failed, unproved]


def test_margins_at_a_limit_are_ranges(call, monkeypatch):
    settle = Margins._settle_all

    def too_late(margins, *arguments, **keywords):
        margins._election.budget.seconds = -1
        settle(margins, *arguments, **keywords)

    monkeypatch.setattr(Margins, "_settle_all", too_late)
    status, out, err = call("solve", EXAMPLE, "-k", 3, "--explain")
    assert (status, "0 to " in out, "a nearer one may exist" in out) == (0, True, True)
    assert "the explanation ran out" in err
    (found,) = call("solve", EXAMPLE, "-k", 3, "--explain", "--json").records
    assert (found["rival"]["margin"], found["rival"]["margin_bounds"][0]) == (None, "0")


def test_ctrl_c_in_the_search_for_a_rival_shows_the_winner(call, monkeypatch):
    def interrupt(margins, group, budget):
        budget.standing = lambda: (frozenset({3}), 0, None)
        budget.spend(0)
        raise KeyboardInterrupt

    monkeypatch.setattr(Margins, "_solve", interrupt)
    status, _, err = call("solve", "town.csv", "-k", 2, "--explain")
    assert (status, "A proved winner, whose ties are unknown: A, C." in err) == (130, True)
