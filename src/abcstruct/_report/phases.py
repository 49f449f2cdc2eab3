"""The rounds of a sequential rule, in runs that are measured alike."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from abcstruct._sequential.rules import ALIASES
from abcstruct._solving.outcome import Round

# By the measure of a round, or by the rule where its measure has several meanings.
_MEASURES = {
    "gain": (
        "Points added",
        "In each round, the candidate who added the most points was elected.",
    ),
    "loss": (
        "Points lost",
        "In each round, the candidate whose removal cost the fewest points dropped out.",
    ),
    "load": (
        "Credit earned",
        "A seat costs 1. The table says how much credit each voter had been given by the time "
        "that a candidate's supporters could pay for one.",
    ),
    "price": (
        "Share paid",
        "A seat costs 1. The table says what each supporter paid for it. Those who had less paid "
        "all that they had left.",
    ),
    "approvals": ("Approvals", "The candidates were elected in the order of their approvals."),
    "points": ("Points", "The candidates were elected in the order of their points."),
    "voters": (
        "Supporters left",
        "The table has the number of each winner's supporters who were not yet served.",
    ),
    "eph": ("Approvals", "The table has the approvals of each candidate who dropped out."),
    "maximin-support": (
        "Least support",
        "The table has the support of the least supported winner after each round.",
    ),
    "phragmen-enestroem": (
        "Voting power",
        "The table has the voting power that each winner's supporters had left in that round.",
    ),
    "consensus-rule": (
        "Credit",
        "The table has the credit of each winner's supporters in that round.",
    ),
}
# Under these rules, a round without a price is one of the completion.
_COMPLETED = ("equal-shares", "equal-shares-with-av-completion")
_COMPLETION = "Now no candidate's supporters could afford a seat, so the method changed. "


class Phase(NamedTuple):
    heading: str
    meaning: str
    # The number of its first round.
    first: int
    rounds: list[Round]


def phases(rule: str, rounds: Sequence[Round]) -> Iterator[Phase]:
    first = 1
    for measure, run in groupby(rounds, lambda each: each.measure):
        heading, meaning = _MEASURES.get(rule) or _MEASURES[measure]
        if ALIASES.get(rule, rule) in _COMPLETED and measure != "price":
            meaning = _COMPLETION + meaning
        yield (phase := Phase(heading, meaning, first, list(run)))
        first += len(phase.rounds)
