"""The ballots in which a voter's row names the approved candidates, in one cell or in several."""

from collections import Counter
from itertools import chain, pairwise

import numpy as np

from abcstruct._base.text import quoted
from abcstruct._files import limits, marks
from abcstruct._files.contents import Contents, listed
from abcstruct._files.limits import check_limit
from abcstruct._files.options import flag
from abcstruct._files.table import names, words
from abcstruct._files.table.names import Names
from abcstruct._files.table.questions import Question, Survey

_PART = "part the names by semicolons instead"
# So many distinct lists usually show that no two names always go together.
_LISTS_COMPARED = 20_000
_FEW_LISTS = 12


def read(survey: Survey, question: Question, election: Contents) -> None:
    """Gives the election its candidates, and a ballot for each row."""
    columns, doubts = [field.column for field in question.fields], election.doubts
    if columns[1:]:
        # Each row becomes one key of bytes, and each distinct one a list.
        codes = np.stack([column.codes for column in columns], 1)
        keys = codes.view(f"V{codes[0].nbytes}").ravel().tolist()
        place_of = {key: place for place, key in enumerate(dict.fromkeys(keys))}
        distinct = np.frombuffer(b"".join(place_of), codes.dtype).reshape(-1, len(columns)).T
        stocks = (np.array(list(map(names.single, column.texts)), object) for column in columns)
        cells = (stock[its].tolist() for stock, its in zip(stocks, distinct, strict=True))
        lists = [tuple(filter(None, row)) for row in zip(*cells, strict=True)]
        list_of_row = list(map(place_of.__getitem__, keys))
    else:
        used = zip(columns[0].texts, columns[0].counts.tolist(), strict=True)
        lists = names.split_all([text if n else "" for text, n in used], question.separator)
        list_of_row = columns[0].codes.tolist()
    has_commas = question.separator == "," or survey.header.has_lists
    if has_commas and _tails(lists[:_LISTS_COMPARED]):
        lists = _rejoined(lists, {name.casefold() for name in survey.options.ignore}, doubts)
    election.names = _candidates(list(dict.fromkeys(chain.from_iterable(lists))), doubts)
    number = {name: candidate for candidate, name in enumerate(election.names)}.__getitem__
    ballots = [tuple(map(number, chosen)) for chosen in lists]
    if sum(map(len, map(set, ballots))) < sum(map(len, ballots)):
        [(name, _)] = next(Counter(c) for c in lists if len(set(c)) < len(c)).most_common(1)
        if has_commas and name not in survey.options.ignore:
            doubts.append(f"a ballot lists {quoted(name)} twice; if names have commas, {_PART}")
        ballots = [tuple(dict.fromkeys(ballot)) for ballot in ballots]
    election.ballots = list(map(ballots.__getitem__, list_of_row))
    orders = set(filter(None, ballots[:200]))
    is_complete = len(orders) > 1 and all(len(order) == len(election.names) for order in orders)
    is_called_so = words.mentions(question.name, words.RANK) and not survey.options.column
    if is_complete or (is_called_so and columns[1:]):
        top = f"name the approved ranks, as in {flag('column', question.fields[0].label)}"
        advice = top if columns[1:] and question.fields[1].name else "delete those that are not"
        doubts.append(f"the lists may be rankings, and all names were taken as approved; {advice}")


def _tails(lists: list[Names]) -> dict[str, Counter[str]]:
    """The names that never come first, and follow one name or only names that need them."""
    uses, firsts = Counter(chain.from_iterable(lists)), {chosen[0] for chosen in lists if chosen}
    heads_of: dict[str, Counter[str]] = {}
    for (head, tail), count in Counter(chain.from_iterable(map(pairwise, lists))).items():
        if tail not in firsts:
            heads_of.setdefault(tail, Counter())[head] = count
    needed = {t for t, its in heads_of.items() if all(uses[h] == n > 1 for h, n in its.items())}
    return {tail: heads for tail, heads in heads_of.items() if len(heads) == 1 or tail in needed}


def _rejoined(lists: list[Names], ignored: set[str], doubts: list[str]) -> list[Names]:
    """Mends names that were split at a comma of their own, or doubts those that may be."""
    tails, uses = _tails(lists), Counter(chain.from_iterable(lists))
    firsts = {chosen[0] for chosen in lists if chosen}
    are_capitalised = 4 * sum(name[0].islower() for name in firsts) < len(firsts)
    lower = {tail: heads for tail, heads in tails.items() if are_capitalised and tail[0].islower()}
    going_on = Counter(chain.from_iterable(heads.elements() for heads in lower.values()))
    joined = {t for t, heads in lower.items() if all(going_on[h] == uses[h] > 1 for h in heads)}
    for tail, heads in tails.items():
        is_whole = all(uses[head] == count for head, count in heads.items())
        # Among many lists, what occurs in just one is a voter's own words.
        is_option = uses[tail] > 1 or len(lists) < _FEW_LISTS
        is_settled = tail in joined or not ignored.isdisjoint(map(str.casefold, (tail, *heads)))
        if (is_whole or tail in lower) and is_option and not is_settled and len(doubts) < 10:
            doubts.append(
                f"{quoted(tail)} only ever follows {listed(list(heads))}; if it is a part of a "
                f"name with a comma, {'give ' + flag('ignore', tail) if is_whole else _PART}"
            )
    texts = ("".join(f", {n}" if n in joined else f"\0{n}" for n in chosen) for chosen in lists)
    return [tuple(text.split("\0")[1:]) for text in texts] if joined else lists


def _candidates(found: list[str], doubts: list[str]) -> list[str]:
    """The names as they first appear, or by size if they are all numbers."""
    check_limit(len(found), limits.MAX_CANDIDATES, "candidates")
    usual: dict[str, str] = {}
    for name in found:
        if (other := usual.setdefault(marks.spelling(name).rstrip("."), name)) != name:
            doubts.append(f"{listed([other, name])} are two candidates; if not, spell them alike")
            break
    return sorted(found, key=lambda n: (len(n), n)) if all(map(str.isdecimal, found)) else found
