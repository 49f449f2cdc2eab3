"""Hints in headings and cells: everyday words for a column's role, and the look of a value.

The content of a column decides what it is. A heading only tips the balance where content cannot.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from abcstruct._files.marks import is_broken, is_mark, is_vote, word_set

VOTER = word_set(
    """voter voters participant participants respondent member user username person elector
    delegate juror judge reviewer email mail wahler teilnehmer mitglied votant electeur membre
    votante participante elettore kiezer deelnemer wyborca osoba"""
)
NAME = word_set(
    "name names nom nombre nome naam navn namn surname vorname nachname prenom apellido"
)
SERIAL = word_set(
    "id ids uuid no nr num number code key index row ballot response record submission"
)
CANDIDATE = word_set(
    """candidate candidates option options project projects proposal proposals alternative item
    statement nominee kandidat kandidaten kandidatin projekt vorschlag candidat candidats projet
    candidato candidatos proyecto opcion progetto projeto kandidaat kandydat"""
)
CHOICE = word_set(
    """choice choices vote votes voted pick picks selection selected approved approval approvals
    approves answer answers ballot ballots seat wahl auswahl stimme stimmen antwort choix voto
    votos eleccion scelta escolha keuze stem wybor glos"""
)
RANK = word_set("rank ranks ranking ranked preference preferences rang score points rating")
RACE = word_set("race contest question poll election office")
TOTAL = word_set(
    """total totals totale totaal totalt totaux totales subtotal sum summe somme suma soma somma
    som gesamt insgesamt razem count tally anzahl итого всего 合計 合计 总计"""
)
UNCAST = word_set("overvote overvotes undervote undervotes")
WEIGHT = word_set("weight weights stake stakes gewicht stimmgewicht poids peso waga shares")
WEALTH = WEIGHT | word_set("power balance tokens amount share anteile frequency")
REMARK = word_set(
    """comment comments note notes remark remarks feedback bemerkung bemerkungen kommentar
    commentaire commentaires remarques comentario comentarios observaciones opmerkingen uwagi"""
)
OTHER = word_set(
    "other others sonstiges andere autre autres otro otros altro outro anders inne text"
)
# What is recorded about a voter or a ballot.
DETAIL = word_set(
    """precinct district ward region station batch tabulator style type group age year gender sex
    zip postcode phone address language country city status valid invalid spoiled eligible
    verified finished complete completed submitted consent progress duration time timestamp date
    source channel first last write"""
)
BALLOT = CHOICE | CANDIDATE
IDS = VOTER | NAME | SERIAL
ABOUT_VOTERS = IDS | DETAIL | REMARK
ROLES = ABOUT_VOTERS | WEIGHT | TOTAL | BALLOT | {"multiplicity"}
_FILLER = word_set("page in is of the your grand voting vote votes cast full e 0") | SERIAL | NAME

# A column of votes has at most this many different marks, unless some are slips.
FEW_VALUES = 12

is_number = re.compile(r"[-+]?\d[\d.,' ]*(?:[eE][-+]?\d+|/\d+| ?%)?").fullmatch
items = re.compile(r"\s*[,;|]\s*").split
is_email = re.compile(r"[^@\s]+@[^@\s]+").fullmatch
is_question = re.compile(r"[?\uff1f]|^[qQ]\d+$").search
is_time = re.compile(
    r"(?=.{0,59}$)(?:(?:.*\D)?(?:\d\d?:\d\d|\d{4}[-/.]\d\d?[-/.]\d|\d\d?[-/.]\d\d?[-/.]\d\d)"
    r"|1\d{9}(?:\d{3})?$)"
).match
_ROUND_TIME = re.compile(r"(?<![\d:])\d\d?:(?:00|15|30|45)(?::00)?(?![\d:])")
_DAY = re.compile(
    r"\w{3,9} (?:19|20)\d\d$|\d\d?\.? \w{3,9}\.?$|\d\d?[./]\d\d?\.?$"
    r"|(?:(?:mon|tue|tues|wed|wednes|thu|thurs|fri|sat|satur|sun)(?:day)?"
    r"|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\b\W*(?:\d|$)",
    re.IGNORECASE,
)
_ORDINAL = re.compile(r"\d+(?:st|nd|rd|th)?|^(?:first|second|third|fourth|fifth)\b")
_HUMP_OR_ACCENT = re.compile(r"((?<=[a-z])(?=[A-Z\d]))|[\u0300-\u036f]")
_WORD = re.compile(r"[^\W_]+")


@lru_cache(maxsize=1 << 16)
def tokens(heading: str) -> frozenset[str]:
    """The words of a heading in lower case and without accents. `VoterId` has two."""
    text = unicodedata.normalize("NFD", "number" if heading == "#" else heading[:200])
    plain = _HUMP_OR_ACCENT.sub(lambda found: "" if found[0] else " ", text)
    return frozenset(_WORD.findall(plain.casefold().replace("mail address", "mail")))


def mentions(heading: str, role: frozenset[str]) -> bool:
    return not tokens(heading).isdisjoint(role)


def names_only(heading: str, role: frozenset[str]) -> bool:
    """Whether a heading says nothing but a role: `Member no` does, and `Member lounge` not."""
    return mentions(heading, role) and tokens(heading) - role <= _FILLER


def names_a_role(row: list[str], roles: frozenset[str] = ROLES) -> bool:
    # `Approved` may head a column on its own, but among others it is a mark.
    return any(names_only(c, roles) and not (row[1:] and is_mark(c)) for c in set(row))


def series(heading: str) -> str:
    """What headings such as `Choice 1` and `Choice 2` have in common."""
    return _ORDINAL.sub("", heading.lower())


def is_series(headings: Iterable[str]) -> bool:
    return len(set(map(series, headings))) == 1


def are_row_numbers(cells: list[str]) -> bool:
    return any(cells == list(map(str, range(first, first + len(cells)))) for first in (0, 1))


def is_slot(text: str) -> bool:
    """Whether a heading is a time, a day or a month, as in a poll for a date."""
    return bool(is_time(text) or _DAY.match(text))


def is_round_time(text: str) -> bool:
    """Whether a time is on a quarter of an hour, as one on offer is and one of voting seldom."""
    is_in_seconds = text.isdecimal() and 8 < len(text) < 14
    return int(text) % 900 == 0 if is_in_seconds else bool(_ROUND_TIME.search(text))


@lru_cache(maxsize=4096)
def look(cell: str) -> str:
    if is_vote(cell) or is_broken(cell):
        return "vote"
    is_record = is_time(cell) or is_time(items(cell)[0]) or is_email(cell)
    return "record" if is_record else "number" if is_number(cell) else "text"
