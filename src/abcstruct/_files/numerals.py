"""Numbers as files spell them."""

import re
from collections.abc import Collection
from fractions import Fraction

from abcstruct._base.numbers import exact_number
from abcstruct._base.text import quoted
from abcstruct._files import limits
from abcstruct._files.contents import Weight
from abcstruct._files.messages import Malformed, check_limit

_WHOLE = re.compile(r"\+?(\d+)(?:\.0{1,2})?")
_DECIMAL = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?")
_FRACTION = re.compile(r"[+-]?\d+ ?/ ?0*[1-9]\d*")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,'\u2019\s])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
# "1,234" is a thousand in one country and little more than one in the next.
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def whole_number(text: str, what: str, line: int) -> int:
    text = text.strip()
    check_limit(len(text), limits.MAX_DIGITS, f"characters in {what}", line)
    match = _WHOLE.fullmatch(text)
    if not match:
        raise Malformed(f"{what} must be a whole number, 0 or more, not {quoted(text)}", line)
    return int(match[1])


def decimal_mark(texts: Collection[str]) -> str | None:
    """The decimal mark of a column of numbers, if any of them gives it away."""
    for text in map(str.strip, texts):
        marks = re.findall("[.,]", text)
        if marks and not _AMBIGUOUS.fullmatch(text):
            only_groups = marks.count(marks[-1]) > 1
            return ".,".replace(marks[-1], "") if only_groups else marks[-1]
    return None


def weight(text: str, line: int, mark: str | None = ".") -> Weight:
    """The exact value of a weight whose decimal mark is `mark`, or None if that is unknown."""
    text = text.strip()
    check_limit(len(text), limits.MAX_DIGITS, "characters in a weight", line)
    if mark is None and _AMBIGUOUS.fullmatch(text):
        advice = f"write {re.sub('[.,]', '', text)} for a whole number, or {text}0 for a decimal"
        raise Malformed(f"the weight {quoted(text)} is ambiguous; {advice}", line)
    mark, grouped = mark or ".", _GROUPED.fullmatch(text)
    digits = text.replace(grouped[1], "") if grouped and grouped[1] != mark else text
    value = _value(digits.replace(mark, "."), line)
    if value is None or value < 0:
        cause = f"a weight must be a number above 0, or 0 for none, not {quoted(text)}"
        raise Malformed(cause, line)
    return int(value) if value.denominator == 1 else value


def _value(text: str, line: int) -> Weight | None:
    if text.isdecimal():
        return int(text)
    if _FRACTION.fullmatch(text):
        return Fraction(text.replace(" ", ""))
    if not (decimal := _DECIMAL.fullmatch(text)):
        return None
    check_limit(abs(int(decimal[1] or 0)), limits.MAX_DIGITS, "digits in a weight", line)
    # What a program printed from a float means what that float means: 0.3333333333333333 is 1/3.
    value, nearest = Fraction(text), float(text)
    return exact_number(nearest) if Fraction(repr(nearest)) == value else value
