"""What the report says. `test_report_in_browser.py` has how it shows."""

import base64
import hashlib
import io
import random
import re
import shlex
from fractions import Fraction
from itertools import combinations
from xml.etree import ElementTree

import pytest
from abcvoting import abcrules, properties
from matplotlib.image import imread

import abcstruct
from abcstruct._cli import report as command
from abcstruct._election.rules import _RULES
from abcstruct._sequential.rules import ALIASES, RULES
from abcstruct._solving.outcome import margins_of

from election_files import EXAMPLE, PABULIB, PREFLIB, YAML, as_table, write
from oracles import brute_force, scorer

THIELE = ("pav", "slav", "cc", "av", "adams", "geom1.5")
ALL_RULES = [*{*_RULES, *RULES, *ALIASES, *(w + r for w in ("seq", "revseq") for r in THIELE)}]


def text_of(element):
    return " ".join("".join(element.itertext()).split())


class Page:
    """Parsed as XML, which also shows that all tags are closed and all text is escaped."""

    def __init__(self, html):
        body = re.sub(
            r"(<img [^>]*)>", r"\1/>", html[html.index("<body>") : html.index("</html>")]
        )
        self.html, self.body = html, ElementTree.fromstring(re.sub(r"&(middot|.arr);", "", body))

    def part(self, name):
        return self.body.find(f".//*[@id='{name}']")

    def __getitem__(self, name):
        return text_of(self.part(name))

    def rows(self, name, table=None):
        bodies = self.part(name).findall(".//tbody")
        chosen = bodies if table is None else [bodies[table]]
        return [list(filter(None, map(text_of, row))) for body in chosen for row in body]

    @property
    def winners(self):
        return {text_of(item[0][0]) for item in self.body.find(".//ul[@class='winners']")}


@pytest.fixture
def report(call, tmp_path):
    def report(*arguments, status=0):
        result = call("report", *arguments, "-o", "out.html")
        assert result[:2] == (status, ""), result.err
        page = Page((tmp_path / "out.html").read_text(encoding="utf-8"))
        page.err = result.err
        return page

    return report


def random_election(folder, seed, num_voters=15, num_cand=7, most=4):
    rng = random.Random(seed)
    ballots = [rng.sample(range(num_cand), rng.randint(0, most)) for _ in range(num_voters)]
    return abcstruct.read(write(folder, "a.csv", as_table(num_cand, ballots)))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("rule", ["pav", "minimaxav"])
def test_the_figures_are_those_of_brute_force(report, tmp_path, rule, seed):
    profile = random_election(tmp_path, seed)
    page = report("a.csv", "-k", 3, "--rule", rule)
    best, winners = brute_force(rule, profile, 3)
    first, score = winners[0], scorer(rule, profile, 3)
    assert page.winners == {f"c{member}" for member in first}
    assert ("There is a tie." in page["winners"]) == (len(winners) > 1)
    tied = frozenset.union(*winners) - frozenset.intersection(*winners)
    rows = {name: rest for name, *rest in page.rows("closeness")}
    for c in range(7):
        others = [w for w in map(set, combinations(range(7), 3)) if (c in w) != (c in first)]
        approvals, standing, margin = rows[f"c{c}"]
        assert int(approvals) == sum(c in voter.approved for voter in profile)
        assert standing == ("won" if c in first else "lost") + " in a tie" * (c in tied)
        least = min(abs(best - score(other)) for other in others)
        assert float(margin) == pytest.approx(least, abs=0.005)
    held = [len(voter.approved & first) for voter in profile]
    counts = [int(row[1]) for row in page.rows("representation")]
    assert counts == [held.count(members) for members in range(max(held) + 1)]
    for name in ("pareto", "pjr", "ejr", "fjr", "core"):
        holds = properties.check(name, profile, first, algorithm="brute-force")
        assert page[f"check-{name}"].split()[1] == ("Passes" if holds else "Fails")


@pytest.mark.parametrize("rule", sorted(ALL_RULES))
def test_every_rule_is_explained(report, rule):
    page = report(EXAMPLE, "-k", 3, "--rule", rule)
    profile = abcstruct.read(EXAMPLE)
    outcome = abcstruct.solve(profile, 3, rule)
    assert page.winners == {profile.cand_names[member] for member in outcome.committee}
    assert "a points rule" not in page["method"]
    assert ("Round by round" in page["closeness"]) == (outcome.score is None)


def test_the_rounds(report, tmp_path):
    write(tmp_path, "a.csv", as_table(4, [{0, 1}] * 6 + [{2}] * 4 + [{3}]))
    page = report("a.csv", "-k", 3, "--rule", "seqpav")
    assert page.rows("closeness", 0) == [
        ["1", "c0 Level with c1", "6"],
        ["2", "c2", "4"],
        ["3", "c1", "3"],
    ]
    assert "any other choice would have led to the same winners" in page["closeness"]
    page = report("a.csv", "-k", 3, "--rule", "revseqpav")
    assert (page.rows("closeness", 0), "Drops out" in page["closeness"]) == (
        [["1", "c3", "1"]],
        True,
    )
    # Each voter has 3/11 of a seat. c1's supporters keep 7/66 each, and need 4/66 more.
    page = report("a.csv", "-k", 3, "--rule", "equal-shares")
    assert [row[2] for row in page.rows("closeness", 0)] == ["0.1667", "0.25"]
    assert page.rows("closeness", 1) == [["3", "c1", "0.06061"]]
    assert page["closeness"].count("the method changed") == 1
    assert "the method changed" in report("a.csv", "-k", 1, "--rule", "rule-x")["closeness"]


@pytest.mark.parametrize(("seats", "filled"), [(1, 0), (3, 2)])
def test_seats_that_stay_empty(report, tmp_path, seats, filled):
    write(tmp_path, "a.csv", as_table(4, [{0, 1}] * 6 + [{2}] * 4 + [{3}]))
    page = report("a.csv", "-k", seats, "--rule", "equal-shares-without-completion")
    assert f"The rule filled {filled} of the {seats} seat" in page["winners"]


def test_a_rule_that_breaks_its_ties_is_not_said_to_have_none(report, tmp_path):
    write(tmp_path, "a.csv", as_table(2, [{0}, {1}]))
    page = report("a.csv", "-k", 1, "--rule", "greedy-monroe")
    assert "the order of the file decides" in page["winners"]
    assert "others might have won" in page["closeness"]


def test_a_tie_lists_its_ways(report, tmp_path):
    profile = abcstruct.read(write(tmp_path, "a.csv", as_table(5, [{0}, {0}, {1}, {2}, {3}])))
    page = report("a.csv", "-k", 3)
    assert "leave 2 seats undecided" in page["winners"]
    ways = [text_of(item) for item in page.part("winners").findall("ul")[1]]
    winners = abcrules.compute("pav", profile, 3, algorithm="brute-force")
    assert sorted(ways) == sorted(" and ".join(f"c{c}" for c in sorted(w - {0})) for w in winners)
    assert "all the ways" in page["winners"]


def test_why_a_popular_candidate_lost_and_who_objects(report, tmp_path):
    write(tmp_path, "a.csv", as_table(3, [{0, 1}] * 5 + [{0}] + [{2}] * 6 + [{1}] * 2 + [{0, 1}]))
    method = report("a.csv", "-k", 2)["method"]
    assert "c0 lost with 7 approvals. Of these, 6 came from voters who got a winner" in method
    assert "c2 won with 6 approvals. Of these, 6 came from voters who got no other" in method
    write(tmp_path, "a.csv", as_table(4, [{0, 1, 2}] * 6 + [{3}] * 4))
    page = report("a.csv", "-k", 3, "--rule", "av")
    assert "Some group of voters can claim more" in page["proportionality"]
    assert "a group of 4 voters is large enough" in page["proportionality"]
    assert re.search(r"Fails.* 40\.0% of the voters.* c3\.", page["check-jr"])


@pytest.mark.parametrize("rule", ["pav", "cc", "geom2"])
def test_a_further_ballot_cuts_a_margin_by_one(report, tmp_path, rule):
    ballots = [{0, 1}] * 9 + [{1, 2}] * 5 + [{2}] * 4 + [{3}]
    margins = []
    for more in ([], [{3}]):
        write(tmp_path, "a.csv", as_table(4, ballots + more))
        page = report("a.csv", "-k", 2, "--rule", rule)
        margins += [Fraction(row[-1]) for row in page.rows("closeness") if row[0] == "c3"]
    assert "margin by 1" in page["closeness"]
    assert margins[0] - margins[1] == 1
    assert "margin by 1" not in report("a.csv", "-k", 2, "--weights", "2,1")["closeness"]


def test_weights_and_blank_ballots(report, tmp_path):
    write(tmp_path, "a.csv", f"weight,A,B\n{10**17},1,0\n{10**17 + 1},0,1\n{2 * 10**17},0,0\n")
    page = report("a.csv", "-k", 1)
    assert page.rows("closeness")[0] == ["B", "100,000,000,000,000,001", "won", "1"]
    assert "25.0% of the voting weight approved" in page["representation"]
    assert "the 50.0% who approved nobody" in page["representation"]


def test_what_was_read_and_doubted(report, tmp_path):
    write(tmp_path, "a.pb", PABULIB + "4;50;3\n")
    page = report("a.pb", "-k", 1, "--ignore", "Café", "--title", "Our <town>")
    assert text_of(page.body.find(".//h1")) == "Our <town>"
    assert page.rows("closeness")[0][0] == "Park #2"
    assert "not in the count: 1 (named by --ignore)" in page["file"]
    assert "num_votes is 3, but the file lists 4" in page["file"]
    assert "may not have been read as it was meant" in page["winners"]
    assert "Costs and the budget play no part" in page["method"]


def test_a_polis_folder(report, tmp_path):
    head = "participant,group-id,n-comments,n-votes,n-agree,n-disagree,0,1\n"
    write(
        tmp_path / "talk", "participants-votes.csv", f"{head}0,0,0,2,1,1,1,-1\n1,0,0,2,2,0,1,1\n"
    )
    write(
        tmp_path / "talk", "comments.csv", "comment-id,comment-body\n0,More trees\n1,Fewer cars\n"
    )
    assert report("talk", "-k", 1).winners == {"More trees"}


def test_the_question_is_the_heading(report, tmp_path):
    write(tmp_path, "a.csv", "Which one? [Park],Which one? [Pool]\n1,0\n1,1\n")
    page = report("a.csv", "-k", 1)
    assert (text_of(page.body.find(".//h1")), page.winners) == ("Which one?", {"Park"})


def test_the_strips_are_the_ballots(report):
    page, profile = report(EXAMPLE, "-k", 3), abcstruct.read(EXAMPLE)
    approved = {}
    for strip in page.part("ballots").findall(".//div[img]"):
        pixels = imread(io.BytesIO(base64.b64decode(strip[1].get("src").split(",")[1])))
        approved[profile.cand_names.index(text_of(strip))] = pixels[0, :, :3].mean(axis=1) < 0.7
    drawn = [sorted(c for c in approved if approved[c][voter]) for voter in range(20)]
    assert sorted(drawn) == sorted(sorted(voter.approved) for voter in profile)
    assert tuple(approved) == abcstruct.detect(profile)["CI"].candidate_order


@pytest.mark.parametrize(
    ("ballots", "words"),
    [
        ([{0, 1}, {2, 3}], "form camps"),
        ([{0, 1}, {0, 2}, {0, 3}], "The voters can be put in a line"),
        (list(combinations(range(4), 2)), "50.0% of the voters approved only neighbours"),
    ],
)
def test_the_picture_is_explained(report, tmp_path, ballots, words):
    write(tmp_path, "a.csv", as_table(4, ballots))
    assert words in report("a.csv", "-k", 2)["ballots"]


def test_the_commands_run_and_write_the_same_page(report, call, tmp_path, monkeypatch):
    folder = tmp_path / "private"
    votes = write(folder, "-it's a.cat", PREFLIB)
    weights = write(folder, "w.dat", "{1,2},3: 5, 1\n3,{1,2}: 4\n")
    options = ["--voter-weights", weights, "--ignore", "Café", "--weights", "1,1/3", "-k", 1]
    page = report(votes, *options, "--budget", "none", "--time-limit", 600, "--title=-A & B")
    assert "private" not in page.html
    first, second, *lines = map(text_of, page.part("reproduce").iter("pre"))
    assert [first, second] == [
        hashlib.sha256(f.read_bytes()).hexdigest() for f in (votes, weights)
    ]
    monkeypatch.chdir(folder)
    assert [line.split()[1] for line in lines] == ["solve", "check", "solve", "verify", "report"]
    for line in lines:
        assert call(*shlex.split(line)[1:]).status == 0, line
    assert (folder / "report.html").read_text(encoding="utf-8") == page.html


def test_a_winner_at_its_limit_is_marked_and_the_rest_is_written(report, tmp_path):
    random_election(tmp_path, 0, 300, 60, 30)
    page = report("a.csv", "-k", 15, "--budget", 0, "--axis-budget", 0, status=1)
    assert "This result is unproved" in page["winners"]
    assert (len(page.winners), len(page.rows("closeness"))) == (15, 60)
    assert ("no tie" in page["winners"], "verify a.csv" in page["reproduce"]) == (False, False)
    assert "Passes" in page["check-jr"]
    assert "reached its limit" in page["check-stable-priceability"]
    assert "could not prove" in page["ballots"]
    assert "UNPROVED" in page.err


def test_margins_at_their_limit_are_true_ranges(report, tmp_path, monkeypatch):
    def without_steps(outcome, winner):
        outcome._election.budget.limit = 0
        return margins_of(outcome, winner)

    monkeypatch.setattr(command, "margins_of", without_steps)
    outcome = abcstruct.solve(random_election(tmp_path, 1, 200, 30, 12), 8, budget=None)
    page = report("a.csv", "-k", 8, "--axis-budget", 0)
    ranges = {row[0]: row[-1].split(" to ") for row in page.rows("closeness") if " to " in row[-1]}
    assert f"For {len(ranges)} candidates, the table gives the range" in page["closeness"]
    for name, (least, most) in ranges.items():
        assert Fraction(least) <= outcome.margin(int(name[1:])) <= Fraction(most)
    assert re.search(r"a limit left these open: .*margins; raise --budget", page.err)


@pytest.mark.parametrize("rule", ["pav", "seqpav"])
def test_where_ties_are_unknown_nobody_wrongly_loses_outright(report, tmp_path, monkeypatch, rule):
    monkeypatch.setattr(command.results, "members_of", lambda outcome: None)
    write(tmp_path, "a.csv", as_table(4, [{1, 2}] * 4 + [{1}] + [{0}] * 2))
    page = report("a.csv", "-k", 2, "--rule", rule)
    assert (page.winners, "outright" in page["method"]) == ({"c0", "c1"}, False)
    assert "a limit left these open: ties" in page.err
    if rule == "pav":
        assert "There is a tie. The list below is one of several" in page["winners"]
        assert [row[0] for row in page.rows("closeness") if "tie" in row[2]] == ["c0", "c2"]
    else:
        assert "It is unknown whether there is a tie" in page["winners"]


def test_a_file_may_state_its_size(report, tmp_path):
    write(tmp_path, "a.abc.yaml", YAML + "committeesize: 3\n")
    assert "no other result is possible" in report("a.abc.yaml")["closeness"]


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("a.pb -o old.html", 2, "with -k"),
        ("a.pb -k 1 -o old.html --rule borda", 2, "The choices are"),
        ("a.pb -k 1 -o old.html --cost holes", 2, "The choices are"),
        ("a.pb -k 1 -o old.pdf", 2, ".html"),
        ("a.pb -k 1 -o a.pb", 2, "never written over"),
        ("a.pb -k 1 -o link.html", 2, "never written over"),
        ("a.pb -k 4 -o old.html", 1, "4 seats cannot be filled from 3"),
        ("a.pb -k 1 -o old.html --ignore Zoo", 1, "no such column or candidate"),
        ("b.pb -k 1 -o old.html", 1, "b.pb: No such file"),
        ("a.pb -k 1 -o no/b.html", 1, "no/b.html: No such file"),
        ("a.pb -k 1 -o old.html --title stop", 130, "interrupted"),
    ],
)
def test_mistakes_change_no_file(call, tmp_path, monkeypatch, line, status, cause):
    def interrupt(findings):
        raise KeyboardInterrupt

    monkeypatch.setattr(command, "page", interrupt)
    write(tmp_path, "old.html", "old")
    (tmp_path / "link.html").symlink_to(write(tmp_path, "a.pb", PABULIB))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    result = call("report", *line.split())
    assert result[:2] == (status, "")
    assert cause in result.err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
