"""`solve --explain`: why each candidate won or lost, and who is represented."""

from fractions import Fraction
from textwrap import wrap
from typing import Any

from abcstruct._base.errors import BudgetExceededError
from abcstruct._base.names import Names
from abcstruct._base.text import counted, decimal_text, number_text, score_with_decimal
from abcstruct._cli.many import labelled
from abcstruct._election.ballots import Ballots
from abcstruct._election.representation import approvals, shares_by_members
from abcstruct._report.numerals import span
from abcstruct._report.phases import phases
from abcstruct._solving.margins import Margin
from abcstruct._solving.outcome import Outcome, Round, has_margins, margins_of

# A longer fraction is shown by its decimal alone. JSON has all digits.
_LONGEST_FRACTION = 24
_MOST_TIED, _WIDTH = 5, 96


class Explanation:
    """Build it while the search's limits hold. What they cut short is shown as far as known."""

    def __init__(
        self, outcome: Outcome, rule: str, winner: frozenset[int], ballots: Ballots, names: Names
    ) -> None:
        self._rule = rule
        self._winner, self._names, self._has_score = winner, names, outcome.score is not None
        self._approvals, self._shares = approvals(ballots), shares_by_members(ballots, winner)
        self._margins: list[Margin | None] = []
        self._nearest: Margin | None = None
        if has_margins(outcome):
            margins = margins_of(outcome, winner)
            self._margins, self._nearest = margins.all(), margins.nearest()
        self.is_whole = all(margin.is_exact for margin in self._margins if margin)
        try:
            self._rounds = outcome.rounds
        except BudgetExceededError:
            self._rounds, self.is_whole = None, False

    def record(self) -> dict[str, Any]:
        everyone, nearest, ids = range(len(self._approvals)), self._nearest, self._names.ids
        return {
            "candidates": [
                {
                    "name": name,
                    "elected": candidate in self._winner,
                    "approvals": number_text(self._approvals[candidate]),
                    **_margin_record(self._margins[candidate] if self._margins else None),
                }
                for candidate, name in enumerate(ids(everyone))
            ],
            "rival": nearest
            and {
                "committee": ids(nearest.rival),
                "score": number_text(nearest.score),
                **_margin_record(nearest),
            },
            "rounds": None if self._rounds is None else list(map(self._round, self._rounds)),
            "shares": list(map(float, self._shares)),
        }

    def _round(self, each: Round) -> dict[str, Any]:
        return {
            "candidate": self._names.ids([each.candidate])[0],
            "removed": each.is_removed,
            "measure": each.measure,
            "value": None if each.value is None else number_text(each.value),
            "exact": each.is_exact,
            "tied": self._names.ids(each.tied),
        }

    def lines(self) -> list[str]:
        shares = [
            ("" if held else "Voters", f"{_percent(share):>6} have {counted(held, 'member')}")
            for held, share in enumerate(self._shares)
        ]
        rounds = ["", *self._round_lines(self._rounds)] if self._rounds else []
        summary = labelled([*shares, *self._rival_rows()])
        return ["", *summary, *rounds, "", *self._candidate_lines()]

    def _rival_rows(self) -> list[tuple[str, str]]:
        nearest, listed = self._nearest, self._names.listed
        if nearest is None:
            return [("Rival", "none; there is no other committee")] if self._margins else []
        joining, leaving = nearest.rival - self._winner, self._winner - nearest.rival
        behind = f"is worse by {_amount(nearest.most)}" if nearest.most else "ties"
        doubt = "" if nearest.is_exact else "; a nearer one may exist"
        return [
            ("Rival", f"{listed(joining)} in place of {listed(leaving)}"),
            ("", f"scores {_amount(nearest.score)}, which {behind}{doubt}"),
        ]

    def _round_lines(self, rounds: tuple[Round, ...]) -> list[str]:
        rows = [["Round", "By", "Value", "Removed" if rounds[0].is_removed else "Elected"]]
        for number, each in enumerate(rounds, start=1):
            value = "none" if each.value is None else _amount(each.value, each.is_exact)
            label, others = self._names.label(each.candidate), each.tied - {each.candidate}
            if len(others) > _MOST_TIED:
                label += f"; tied with {len(others):,} others"
            elif others:
                label += f"; tied with {self._names.listed(others)}"
            rows.append([str(number), each.measure, value, label])
        notes = [
            f"From round {phase.first}: {phase.meaning}" if phase.first > 1 else phase.meaning
            for phase in phases(self._rule, rounds)
        ]
        return [*_table(rows), "", *(line for note in notes for line in wrap(note, _WIDTH))]

    def _candidate_lines(self) -> list[str]:
        rows = [["Elected", "Approvals", *["Margin"] * bool(self._margins), "Candidate"]]
        everyone = range(len(self._approvals))
        for c in sorted(everyone, key=lambda c: (c not in self._winner, -self._approvals[c])):
            margin = [_margin_text(self._margins[c])] if self._margins else []
            is_in = "yes" if c in self._winner else "no"
            rows.append([is_in, _amount(self._approvals[c]), *margin, self._names.label(c)])
        if self._margins:
            note = "how much worse the best committee is that decides a candidate the other way"
            return [*_table(rows), "", f"A margin is {note}."]
        note = "This rule has no margins and no rival, as its score is not one number."
        return [*_table(rows), "", note] if self._has_score else _table(rows)


def _margin_record(margin: Margin | None) -> dict[str, Any]:
    return {
        "margin": number_text(margin.most) if margin and margin.is_exact else None,
        "margin_bounds": margin and [number_text(margin.least), number_text(margin.most)],
    }


def _margin_text(margin: Margin | None) -> str:
    if margin is None:
        return "none"
    if margin.is_exact:
        return _amount(margin.most)
    return span(margin.least, margin.most)


def _amount(number: Fraction, is_exact: bool = True) -> str:
    if is_exact and (number.denominator == 1 or len(number_text(number)) <= _LONGEST_FRACTION):
        return score_with_decimal(number)
    return f"about {decimal_text(number)}"


def _percent(share: Fraction) -> str:
    """Never rounded to nobody or to everybody."""
    text = f"{float(share):.1%}"
    return text if share in (0, 1) else {"0.0%": "<0.1%", "100.0%": ">99.9%"}.get(text, text)


def _table(rows: list[list[str]]) -> list[str]:
    """Names come last, since their width on a terminal is not their length."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join([*map(str.ljust, row[:-1], widths), row[-1]]) for row in rows]
