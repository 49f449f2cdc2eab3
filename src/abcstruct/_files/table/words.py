"""Hints in headings and cells: everyday words for a column's role, and the look of a value.

The content of a column decides what it is. A heading only tips the balance where content cannot.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from abcstruct._files import marks


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


VOTER = _set(
    """voter voters participant participants respondent member user username person elector
    delegate juror judge reviewer rater respondents email mail wahler teilnehmer mitglied votant electeur membre votante participante
    elettore kiezer deelnemer wyborca osoba"""
)
NAME = _set("name names nom nombre nome naam navn namn surname vorname nachname prenom apellido")
SERIAL = _set("id ids uuid no nr num number code key index row ballot response record submission")
CANDIDATE = _set(
    """candidate candidates option options project projects proposal proposals alternative item
    statement nominee kandidat kandidaten kandidatin projekt vorschlag candidat candidats projet
    candidato candidatos proyecto opcion progetto projeto kandidaat kandydat"""
)
CHOICE = _set(
    """choice choices vote votes voted pick picks selection selected approved approval approvals
    approves answer answers ballot ballots seat wahl auswahl stimme stimmen antwort choix voto
    votos eleccion scelta escolha keuze stem wybor glos"""
)
RANK = _set("rank ranks ranking ranked preference preferences rang score points rating")
RACE = _set("race contest question poll election office")
TOTAL = _set(
    """total totals totale totaal totalt totaux totales subtotal sum summe somme suma soma somma
    som gesamt insgesamt razem count tally anzahl итого всего 合計 合计 总计"""
)
UNCAST = _set("overvote overvotes undervote undervotes")
WEIGHT = _set("weight weights stake stakes gewicht stimmgewicht poids peso waga shares")
WEALTH = WEIGHT | _set("power balance tokens amount share anteile frequency")
REMARK = _set(
    """comment comments note notes remark remarks feedback bemerkung bemerkungen kommentar
    commentaire commentaires remarques comentario comentarios observaciones opmerkingen uwagi"""
)
OTHER = _set("other others sonstiges andere autre autres otro otros altro outro anders inne")
# What is recorded about a voter or a ballot.
DETAIL = _set(
    """precinct district ward region station batch tabulator style type group age year gender sex
    zip postcode phone address language country city status valid invalid spoiled eligible
    verified finished complete completed submitted consent progress duration time timestamp date
    source channel first last write"""
)
_ABOUT_VOTERS = DETAIL | VOTER | REMARK
_IDS = VOTER | NAME | SERIAL
_FILLER = _set("page in is of the your grand voting vote votes cast full e 0") | SERIAL | NAME

_TIME = re.compile(
    r"(?:^|\D)(?:\d{1,2}:\d\d|\d{4}[-/.]\d\d?[-/.]\d|\d\d?[-/.]\d\d?[-/.]\d\d)|^1\d{9}(?:\d{3})?$"
)
_DAY = re.compile(
    r"\w{3,9} (?:19|20)\d\d$|\d\d?\.? \w{3,9}\.?$|\d\d?[./]\d\d?\.?$"
    r"|(?:(?:mon|tue|tues|wed|wednes|thu|thurs|fri|sat|satur|sun)(?:day)?"
    r"|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\b\W*(?:\d|$)",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"[-+]?\d[\d.,' ]*(?:[eE][-+]?\d+|/\d+| ?%)?")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z\d])")
_WORD = re.compile(r"[^\W_]+")
_ORDINAL = re.compile(r"\d+(?:st|nd|rd|th)?|^(?:first|second|third|fourth|fifth)\b")
_QUESTION_CODE = re.compile(r"[qQ]\d+")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")


@lru_cache(maxsize=4096)
def tokens(heading: str) -> frozenset[str]:
    """The words of a heading in lower case and without accents. `VoterId` has two."""
    text = _CAMEL_HUMP.sub(" ", heading[:200])
    if not text.isascii():
        text = "".join(
            c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c)
        )
    return frozenset(_WORD.findall(text.casefold()))


def mentions(heading: str, role: frozenset[str]) -> bool:
    return not tokens(heading).isdisjoint(role)


def names_only(heading: str, role: frozenset[str]) -> bool:
    """Whether a heading says nothing but a role: `Member no` does, and `Member lounge` not."""
    return mentions(heading, role) and tokens(heading) - role <= _FILLER


def is_id_heading(heading: str) -> bool:
    is_address = tokens(heading) in ({"email", "address"}, {"e", "mail", "address"})
    return heading == "#" or is_address or names_only(heading, _IDS)


def is_about_voters(heading: str) -> bool:
    """Whether a heading is that of something other than a candidate, on the face of it."""
    return is_id_heading(heading) or names_only(heading, _ABOUT_VOTERS)


def is_unlike_a_name(heading: str) -> bool:
    """Whether a heading tells against a candidate even above marks, as `Ward` and `No` do not."""
    if heading.lower() in ("ward", "station", "no"):
        return False
    return is_about_voters(heading) or names_only(heading, TOTAL | WEALTH)


def is_other(option: str) -> bool:
    """Whether an option is the place for a voter's own words."""
    return mentions(option, OTHER) or option.endswith("TEXT") or names_only(option, REMARK)


def is_question(heading: str) -> bool:
    return "?" in heading or "\uff1f" in heading or _QUESTION_CODE.fullmatch(heading) is not None


def is_heading(cell: str) -> bool:
    """Whether a cell is a word for a column's role, or a question, and so is on no ballot."""
    roles = WEIGHT | TOTAL | CHOICE | CANDIDATE | {"multiplicity"}
    is_role = is_about_voters(cell) or names_only(cell, roles)
    is_value = (len(cell) < 4 and marks.is_mark(cell)) or any(map(str.isdecimal, cell))
    return (is_role and not is_value) or cell.endswith(("?", ":"))


def series(heading: str) -> str:
    """What the headings of a series, such as `Choice 1` and `Choice 2`, have in common."""
    return _ORDINAL.sub("", heading.lower())


def is_series(headings: Iterable[str]) -> bool:
    return len(set(map(series, headings))) == 1


def are_row_numbers(cells: list[str]) -> bool:
    return any(cells == list(map(str, range(first, first + len(cells)))) for first in (0, 1))


def is_time(text: str) -> bool:
    return len(text) < 60 and _TIME.search(text) is not None


def is_slot(text: str) -> bool:
    """Whether a heading is a time, a day or a month, as in a poll for a date."""
    return is_time(text) or _DAY.match(text) is not None


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def is_email(text: str) -> bool:
    return _EMAIL.fullmatch(text) is not None
