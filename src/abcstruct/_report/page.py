"""The report as one page. The templates hold its sentences, and escape all that they are given."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from abcstruct._axes.wording import percent
from abcstruct._axioms.properties import PROPERTIES
from abcstruct._axioms.wording import sentence
from abcstruct._base.names import Names
from abcstruct._base.text import printable
from abcstruct._election.matrix import ballots_of
from abcstruct._plot.labels import without_question
from abcstruct._plot.shading import MAX_BANDS
from abcstruct._report import numerals, strips
from abcstruct._report.candidates import candidates_of, ranked
from abcstruct._report.findings import MOST_TIED, Findings
from abcstruct._report.phases import phases
from abcstruct._report.rules import words_for
from abcstruct._sequential.rules import sequential_rule

_MOST_BARS = 12


class Bar(NamedTuple):
    """The share of the voters with `least` to `most` members."""

    least: int
    most: int
    share: Fraction


def page(findings: Findings) -> str:
    return _environment().get_template("page.html").render(_context(findings))


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        # Markup, such as the output of a macro, is a subclass and stays as it is.
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters.update(
        number=numerals.number,
        span=numerals.span,
        exactly=numerals.exactly,
        plural=numerals.plural,
        amount=numerals.amount,
        percent=percent,
        width=lambda part, whole: f"{float(Fraction(part) / (whole or 1)):.2%}",
    )
    return environment


def _context(findings: Findings) -> dict[str, Any]:
    contents, result, ballots = findings.contents, findings.result, ballots_of(findings.matrix)
    question, names = without_question(contents.names)
    candidates = candidates_of(findings)
    total = Fraction(int(ballots.weights.sum()), ballots.denominator)
    blank = Fraction(int(ballots.weights[ballots.grid.row_sizes == 0].sum()), ballots.denominator)
    weights = contents.weights if set(contents.weights or [1]) != {1} else None
    sequential = sequential_rule(result.rule)

    def named(members: Iterable[int]) -> str:
        return Names(names, contents.titles).listed(members)

    return {
        **findings._asdict(),
        "words": words_for(result.rule),
        "question": question,
        "candidates": candidates,
        "ranked": ranked(candidates),
        "pick": lambda numbers: [candidates[number] for number in sorted(numbers)],
        "most_tied": MOST_TIED,
        "phases": list(phases(result.rule, findings.details.rounds or ())),
        "breaks_ties": sequential is not None and not sequential.has_ties,
        "is_weighted": not ballots.unit_weights,
        "voters": "voters" if ballots.unit_weights else "voting weight",
        "total": total,
        "seat_share": Fraction(1, len(result.committee) or 1),
        "blank": blank,
        "bars": _bars(result.shares),
        "properties": PROPERTIES,
        "objection": lambda verdict: sentence(verdict, named, not ballots.unit_weights),
        "strips": strips.strips(findings.matrix, weights, findings.arrangement, result.committee),
        "is_shaded": weights is not None or len(contents.ballots) > MAX_BANDS,
        "scale": strips.scale(),
    }


def _bars(shares: list[Fraction]) -> list[Bar]:
    """One for those without a member, and a few of equal range for the others."""
    step = max(-(-(len(shares) - 1) // _MOST_BARS), 1)
    ranges = [(0, 1), *((n, min(n + step, len(shares))) for n in range(1, len(shares), step))]
    return [Bar(start, end - 1, sum(shares[start:end], Fraction(0))) for start, end in ranges]
