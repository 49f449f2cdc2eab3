"""The rules in plain words, for a reader who knows none of them."""

import re
from typing import NamedTuple

from abcstruct._sequential.rules import ALIASES


class Words(NamedTuple):
    name: str
    # How the winners are chosen.
    method: str
    # What the score of a set of winners is; empty for a rule that goes in rounds.
    score: str = ""
    # Whether a ballot for one candidate adds 1 to the score of each result that has them.
    counts_first_as_one: bool = False


_POINTS = "the points of all voters together, so higher is better"
_FAIR = " So a group that is already served counts for less, and others get their turn."
# The name of each way to give points, and the points.
_THIELE = {
    "pav": (
        "Proportional Approval Voting",
        "A voter gives 1 point for the first winner that they approve, 1/2 for the second, 1/3 "
        f"for the third, and so on.{_FAIR}",
    ),
    "slav": (
        "Sainte-Laguë Approval Voting",
        "A voter gives 1 point for the first winner that they approve, 1/3 for the second, 1/5 "
        f"for the third, and so on.{_FAIR}",
    ),
    "cc": (
        "Approval Chamberlin-Courant",
        "A voter gives 1 point if they approve at least one winner, and no more for a second.",
    ),
    "av": ("Approval Voting", "A voter gives 1 point for each winner that they approve."),
    "adams": (
        "Adams Approval Voting",
        "A voter gives 1 point each for the first two winners that they approve, 1/2 for the "
        "third, 1/3 for the fourth, and so on.",
    ),
}
_THIELE_ID = re.compile(r"(seq|revseq|)(pav|slav|cc|av|adams|geom(.+))")
# By the start of the id: the start of the name, and how the points decide.
_MANNERS = {
    "": ("", "Of all ways to fill the seats, the one with the most points wins."),
    "seq": (
        "Sequential ",
        "The seats are filled one by one, each with the candidate who adds the most points.",
    ),
    "revseq": (
        "Reverse Sequential ",
        "At first all candidates are in. The one whose removal costs the fewest points drops "
        "out, again and again, until as many are left as there are seats.",
    ),
}
_DISTANCE = (
    "A ballot's distance from the result is the number of candidates on which the two differ: "
    "approved but not elected, or elected but not approved."
)
_SHARES = (
    "Imagine that each seat has the same price, and that the money for all seats is shared out "
    "among the voters. A candidate's supporters can buy a seat together, by paying equal shares, "
    "or all that they have left. In each round, the candidate who needs the smallest share is "
    "elected. When no candidate's supporters can afford another seat,"
)
_OTHERS = {
    "av": Words(
        "Approval Voting",
        "The candidates with the most approvals win, however much their supporters overlap.",
        "the approvals of all winners together",
        counts_first_as_one=True,
    ),
    "sav": Words(
        "Satisfaction Approval Voting",
        "Each voter has one point, split evenly among the candidates that they approve. The "
        "candidates with the most points win.",
    ),
    "lexcc": Words(
        "Lexicographic Chamberlin-Courant",
        "As many voters as possible get a winner that they approve. Among the results that "
        "achieve this, as many as possible get two, then three, and so on.",
        "the voters with at least 1, 2, 3, ... winners",
    ),
    "adams": Words(
        "Adams Approval Voting",
        "As many voters as possible get a winner that they approve. Among the results that "
        "achieve this, points decide: a voter gives 1 each for the first two winners that they "
        "approve, 1/2 for the third, 1/3 for the fourth, and so on.",
        "the voters with a winner, and then the points",
    ),
    "minimaxav": Words(
        "Minimax Approval Voting",
        f"{_DISTANCE} The result wins whose farthest ballot is nearest, however many voters "
        "cast that ballot.",
        "the distance of the farthest ballot, so lower is better",
    ),
    "lexminimaxav": Words(
        "Lexicographic Minimax Approval Voting",
        f"{_DISTANCE} The result wins whose farthest ballot is nearest; in a tie the second "
        "farthest decides, and so on.",
        "each distance, from the largest down, with its number of voters",
    ),
    "monroe": Words(
        "Monroe's rule",
        "The voters are shared out among the winners in groups of equal size. The winners and "
        "the groups are chosen so that as many voters as possible approve their own winner.",
        "the number of voters who approve their own winner",
    ),
    "greedy-monroe": Words(
        "Greedy Monroe",
        "The seats are filled one by one, each with the candidate whom most of the remaining "
        "voters approve. Up to one seat's share of the voters, taken from these supporters in "
        "the order of the file, is then served and takes no further part.",
    ),
    "seqphragmen": Words(
        "Phragmén's sequential rule",
        "All voters earn credit at the same pace. As soon as the supporters of a candidate can "
        "together pay for a seat, that candidate is elected, and they start again from nothing.",
    ),
    "maximin-support": Words(
        "the Maximin Support Method",
        "Voters split their vote among the winners that they approve, so that the least "
        "supported winner gets as much as possible. The seats are filled one by one, each with "
        "the candidate who keeps that least support highest.",
    ),
    "equal-shares": Words(
        "the Method of Equal Shares",
        f"{_SHARES} all voters earn more at the same pace, until the seats are full.",
    ),
    "equal-shares-with-av-completion": Words(
        "the Method of Equal Shares",
        f"{_SHARES} the remaining seats go to the candidates with the most approvals.",
    ),
    "equal-shares-with-increment-completion": Words(
        "the Method of Equal Shares",
        f"{_SHARES} the count starts again with a larger budget, until the seats are full.",
    ),
    "equal-shares-without-completion": Words(
        "the Method of Equal Shares", f"{_SHARES} the remaining seats stay empty."
    ),
    "phragmen-enestroem": Words(
        "the method of Phragmén and Eneström",
        "The seats are filled one by one, each with the candidate whose supporters have the most "
        "voting power left. These then lose one seat's share of all the power, or all that they "
        "have if that is less.",
    ),
    "consensus-rule": Words(
        "the Consensus Rule",
        "Before each round every voter gains the same credit. The candidate whose supporters "
        "have the most credit is elected, and they share the cost of the seat, even if that puts "
        "them in debt. A voter in debt has no say until it is paid off.",
    ),
    "eph": Words(
        "E Pluribus Hugo",
        "Each voter splits one point evenly among the remaining candidates that they approve. Of "
        "the two candidates with the fewest points, the one with fewer approvals drops out, "
        "again and again, until as many are left as there are seats.",
    ),
}


def words_for(rule: str) -> Words:
    """For a rule's id, or for `Thiele(1,1/2)` with weights of the user's own."""
    if (rule := ALIASES.get(rule, rule)) in _OTHERS:
        return _OTHERS[rule]
    if found := _THIELE_ID.fullmatch(rule):
        manner, kind, base = found.groups()
        name, points = _THIELE.get(kind) or (
            f"{base}-Geometric Approval Voting",
            "A voter gives 1 point for the first winner that they approve, and for each further "
            f"one the points of the one before, divided by {base}.{_FAIR}",
        )
        start, decision = _MANNERS[manner]
        return Words(start + name, f"{points} {decision}", "" if manner else _POINTS, True)
    weights = rule.removeprefix("Thiele(").removesuffix(")").replace(",", ", ")
    return Words(
        "a points rule",
        f"For the first, second, ... winner that they approve, a voter gives these points: "
        f"{weights}, and none for any further one. {_MANNERS[''][1]}",
        _POINTS,
    )
