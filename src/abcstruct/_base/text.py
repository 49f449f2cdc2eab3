"""Text from files, made safe and short enough to show."""

import unicodedata
from collections.abc import Callable, Iterable
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from numbers import Rational
from typing import Any

# Persian, Indic scripts and emoji are spelled with these; they control nothing.
_JOINERS = "\u200c\u200d"


def printable(text: str) -> str:
    """The text with control codes, line breaks and direction overrides spelled as escapes."""
    if text.isprintable():
        return text
    return "".join(
        char
        if char.isprintable() or char in _JOINERS or unicodedata.category(char) == "Zs"
        else ascii(char)[1:-1]
        for char in text
    )


def printable_lines(text: str) -> str:
    """Like `printable`, but indented lines stay. They cannot pass for messages of their own."""
    return "\n  ".join(map(printable, text.split("\n  ")))


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 3].rstrip() + "..."


def quoted(text: str) -> str:
    """A value as a message cites it."""
    return repr(shortened(text.strip(), 40))


def number_text(number: Rational) -> str:
    """Like `str`, which refuses integers of more than 4,300 digits."""
    top, bottom = Decimal(int(number.numerator)), Decimal(int(number.denominator))
    return f"{top}" if bottom == 1 else f"{top}/{bottom}"


def decimal_text(number: Rational) -> str:
    """The number rounded to two places, or to four digits if that shows more."""
    top, bottom = int(number.numerator), int(number.denominator)
    digits = max(4, Decimal(top // bottom).adjusted() + 3)
    return f"{Context(digits, Emin=MIN_EMIN, Emax=MAX_EMAX).divide(top, bottom):g}"


def score_text(score: Any, write: Callable[[Rational], str] = number_text) -> str:
    """A number, or the tuple of a lexicographic rule."""
    if isinstance(score, tuple):
        return f"({', '.join(score_text(part, write) for part in score)})"
    return write(score)


def score_with_decimal(score: Any) -> str:
    """The exact score and, unless it is whole, its decimal."""
    exact, rounded = score_text(score), score_text(score, decimal_text)
    if exact == rounded:
        return exact
    return f"{exact}, about {rounded}" if isinstance(score, tuple) else f"{exact} ({rounded})"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed_names(names: Iterable[str]) -> str:
    """The names parted by commas. One that could be misread there is quoted as in CSV."""
    return ", ".join(
        '"{}"'.format(name.replace('"', '""')) if "," in name or name.startswith('"') else name
        for name in names
    )
