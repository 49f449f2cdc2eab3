"""A comparison as a tidy CSV file, in which a spreadsheet takes no text for a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any

from abcstruct._base.text import printable
from abcstruct._files.contents import Contents
from abcstruct._report.result import Failure, Result

Row = dict[str, Any]

# The columns before those of the properties.
_COLUMNS = (
    *("file", "rule", "committeesize", "status"),
    *("candidate", "title", "approvals", "elected", "certain", "possible"),
    *("score", "represented"),
)
# Where semicolons part the cells, as in much of Europe, a formula can also start behind one.
# The full-width signs count in East Asian spreadsheets.
_BEFORE_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[=+\-@'\uff1d\uff0b\uff0d\uff20])""")


def rows(result: Result | Failure, contents: Contents, approvals: list[Fraction]) -> Iterator[Row]:
    """One for each candidate, or a single one without a candidate if there is no result."""
    head = {"rule": result.rule, "committeesize": result.seats}
    if isinstance(result, Failure):
        yield {**head, "status": result.status}
        return
    facts = {
        "status": "solved",
        "score": _decimal(result.score) if isinstance(result.score, Fraction) else None,
        "represented": float(result.represented),
        **result.holds,
    }
    for candidate, name in enumerate(contents.names):
        yield {
            **head,
            "candidate": name,
            "title": contents.titles and contents.titles[candidate],
            "approvals": _decimal(approvals[candidate]),
            "elected": candidate in result.committee,
            "certain": result.members and candidate in result.members.certain,
            "possible": result.members and candidate in result.members.possible,
            **facts,
        }


def as_csv(table: Iterable[Row], properties: Sequence[str]) -> bytes:
    file = io.StringIO()
    writer = csv.DictWriter(file, [*_COLUMNS, *properties])
    writer.writeheader()
    writer.writerows({column: _cell(value) for column, value in row.items()} for row in table)
    text = file.getvalue()
    # Without the mark, Excel takes other letters for those of a code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def is_comparison(path: str) -> bool:
    with open(path, encoding="utf-8-sig", errors="replace") as file:
        return file.read(1000).startswith(",".join(_COLUMNS))


def _cell(value: Any) -> Any:
    return _BEFORE_FORMULA.sub(r"\1'", printable(value)) if isinstance(value, str) else value


def _decimal(number: Fraction) -> Decimal:
    """Whole, or in the digits of a float. A spreadsheet would take 3/2 for a date."""
    if number.denominator == 1:
        return Decimal(number.numerator)
    return Context(17, Emin=MIN_EMIN, Emax=MAX_EMAX).divide(number.numerator, number.denominator)
