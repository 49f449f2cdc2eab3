"""What a cell of a table, or the name of a category, says: yes, no, or something else."""

import re
import unicodedata
from functools import lru_cache

from abcstruct._files.contents import tidy_name


def word_set(text: str) -> frozenset[str]:
    return frozenset(word.replace("_", " ") for word in text.split())


TICKS = frozenset("✓✔✅☑√🗸○◯\u3007⭕")
EXES = frozenset("x\u00d7")
# These reject beside a mark that approves, but alone they are how a ballot paper is marked.
CROSSES = frozenset("✗✘✕✖❌❎")
# Spreadsheets write truth values in the language of their menus.
_TRUE = word_set("true t wahr vrai verdadero verdadeiro vero prawda waar sant истина")
_FALSE = word_set("false f falsch faux falso fałsz onwaar falskt ложь")
_YES = _TRUE | TICKS | EXES
_YES |= word_set(
    """yes y ok approve approved approval agree agreed support for in_favour in_favor aye yea
    checked selected on ☒ + 👍 ● ja oui si sí sì sim tak ano áno da igen kyllä evet да так
    はい 是 예 네 dafür zustimmung pour voor a_favor favorevole za"""
)
# What programs write where a question was not answered.
ABSENT = word_set("n/a na #n/a n.a. nan null <na> -99")
_NO = _FALSE | ABSENT | CROSSES
_NO |= word_set(
    """no n - \u2013 \u2014 ☐ 👎 disapprove disapproved disagree oppose opposed against reject
    rejected nay unchecked unselected off abstain abstained abstention pass skip skipped none
    nein nee non nie não nej nei ne nem nu ei hay\u0131r нет ні いいえ 否 아니요 아니오
    dagegen ablehnung enthaltung contre tegen en_contra contra contrario przeciw против"""
)
_NO |= {"", "not selected", "not checked", "not approved"}
_UNDECIDED = word_set(
    """maybe perhaps unsure undecided neutral unknown if_need_be ifneedbe if_needed under_reserve
    tentative neutral/skipped ? ❔ ❓ △ vielleicht peut-être quizás forse misschien talvez może"""
)
_NEGATED = re.compile(r"(?:(?:i )?do(?: not|n.t)|not|no|non|nicht|niet|nie|não|pas)[ -]\w+")
_DIGIT = re.compile(r"\+?(-?\d+)(?:[.,]0+)?(?:e\+00)?")
_MODIFIERS = re.compile("[\ufe0e\ufe0f\U0001f3fb-\U0001f3ff]")

is_dashes = re.compile("\\s*[-\u2013\u2014]+\\s*").fullmatch
# A spreadsheet's error in place of a value, and what stands for a formula that has none stored.
is_broken = re.compile(r"#[A-Z][A-Z/0_]+[!?]").fullmatch
NO_VALUE = "#FORMULA!"


@lru_cache(maxsize=4096)
def spelling(cell: str) -> str:
    """A cell without its case, its spaces, the styling of emoji, and the zeros of `1.0`."""
    word = tidy_name(cell).casefold()
    if not cell.isascii():
        word = unicodedata.normalize("NFKC", tidy_name(cell)).casefold()
        word = _MODIFIERS.sub("", word).replace("\u2212", "-")
    number = _DIGIT.fullmatch(word)
    return number[1] if number else word


@lru_cache(maxsize=4096)
def meaning(cell: str) -> bool | None:
    """Whether a cell approves, or None if it is no known mark."""
    word = spelling(cell)
    if word == "1" or word in _YES:
        return True
    return False if word in ("0", "-1") or word in _NO else None


def is_negated(cell: str) -> bool:
    """Whether a cell is like `Not wanted`. So is the name `No change`, so this is no mark."""
    return _NEGATED.fullmatch(spelling(cell)) is not None


@lru_cache(maxsize=4096)
def rejects(cell: str) -> bool:
    return meaning(cell) is False or is_negated(cell)


def is_undecided(cell: str) -> bool:
    """Whether a cell is like `maybe` or `(yes)`: surely a vote, but neither yes nor no."""
    word = spelling(cell)
    return word in _UNDECIDED or (word[:1] + word[-1:] == "()" and is_mark(word[1:-1]))


def is_mark(cell: str) -> bool:
    """Whether the cell is a written yes or no. A blank says no, but shows nothing."""
    return meaning(cell) is not None and bool(cell.strip())


@lru_cache(maxsize=4096)
def is_vote(cell: str) -> bool:
    return is_mark(cell) or is_undecided(cell)
