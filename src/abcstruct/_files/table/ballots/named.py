"""The ballots in which a voter's row names the approved candidates, in one cell or in several."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain, pairwise

from abcstruct._base.text import quoted
from abcstruct._files import limits, marks
from abcstruct._files.contents import Ballot, Contents, listed
from abcstruct._files.limits import check_limit
from abcstruct._files.options import flag
from abcstruct._files.table import names, words
from abcstruct._files.table.names import Names
from abcstruct._files.table.questions.fields import Field
from abcstruct._files.table.questions.question import Question
from abcstruct._files.table.questions.survey import Survey

_PART_BY_SEMICOLONS = "part the names by semicolons instead"
_PAIRS_NAMED = 10
# So many distinct lists usually show that no two names always go together.
_LISTS_COMPARED = 20_000


def read(survey: Survey, question: Question, election: Contents) -> None:
    fields, doubts = question.fields, election.doubts
    where = listed([field.label for field in fields])
    election.layout = f"a row for each voter, with the approved candidates named in {where}"
    if survey.header.has_lists:
        election.layout = "a line for each voter, which lists the approved candidates"
    if survey.options.approve:
        doubts.append("--approve has no effect on lists of names")
    lists, list_of_row = _distinct_lists(fields, question.separator)
    has_commas = question.separator == "," or (survey.header.has_lists and len(fields) > 1)
    if has_commas:
        lists = _rejoined(lists, survey.options.ignore, doubts)
    election.names = candidates_in(chain.from_iterable(lists), doubts)
    number = {name: candidate for candidate, name in enumerate(election.names)}.__getitem__
    ballots: list[Ballot] = [tuple(map(number, chosen)) for chosen in lists]
    if sum(map(len, map(set, ballots))) < sum(map(len, ballots)):
        twice = next(Counter(chosen) for chosen in lists if len(set(chosen)) < len(chosen))
        doubts += [
            f"a ballot lists {quoted(name)} twice; if that is a part of names with commas, "
            + _PART_BY_SEMICOLONS
            for name, _ in twice.most_common(has_commas)
            if name not in survey.options.ignore
        ]
        ballots = [tuple(dict.fromkeys(ballot)) for ballot in ballots]
    election.ballots = list(map(ballots.__getitem__, list_of_row))
    first = set(filter(None, ballots[:200]))
    is_complete = len(first) > 1 and all(len(ballot) == len(election.names) for ballot in first)
    is_called_so = words.mentions(question.name, words.RANK) and len(fields) > 1
    if is_complete or (is_called_so and not survey.options.column):
        top = f"name the columns of the approved ranks, as in {flag('column', fields[0].label)}"
        doubts.append(
            "the lists may be rankings, and every name in them was taken as approved; "
            + (top if fields[1:] and fields[1].name else "if so, delete the names that are not")
        )


def _distinct_lists(fields: list[Field], separator: str | None) -> tuple[list[Names], list[int]]:
    """The names in each distinct row, and which of these each row is."""
    if len(fields) == 1:
        column = fields[0].column
        used = zip(column.texts, column.counts.tolist(), strict=True)
        cells = [text if count else "" for text, count in used]
        return names.split_all(cells, separator), column.codes.tolist()
    place_of: dict[tuple[str, ...], int] = {}
    texts = (map(f.column.texts.__getitem__, f.column.codes.tolist()) for f in fields)
    places = [place_of.setdefault(row, len(place_of)) for row in zip(*texts, strict=True)]
    return list(map(names.in_cells, place_of)), places


def _rejoined(lists: list[Names], ignore: tuple[str, ...], doubts: list[str]) -> list[Names]:
    """Mends names that were split at a comma of their own, or doubts those that may be."""
    tails = _tails(lists) if _tails(lists[:_LISTS_COMPARED]) else {}
    firsts = {chosen[0] for chosen in lists[:_LISTS_COMPARED] if chosen}
    are_capitalised = 4 * sum(name[0].islower() for name in firsts) < len(firsts)
    ignored = {name.casefold() for name in ignore}
    uses = Counter(chain.from_iterable(lists)) if tails else Counter()
    # How often each name goes on in lower case, or in a part that other names share.
    goes_on: Counter[str] = Counter()
    for tail, heads in tails.items():
        goes_on.update(heads if are_capitalised and tail[0].islower() else ())
    joined = {
        tail
        for tail, heads in tails.items()
        if tail[0].islower() and all(goes_on[head] == uses[head] for head in heads)
        if sum(uses[head] for head in heads) > 1
    }
    for tail, heads in tails.items():
        is_whole = all(uses[head] == count for head, count in heads.items())
        is_suspect = is_whole or (are_capitalised and tail.islower() and len(heads) == 1)
        is_settled = tail in joined or not ignored.isdisjoint(map(str.casefold, (tail, *heads)))
        if is_suspect and not is_settled and len(doubts) < _PAIRS_NAMED:
            advice = f"give {flag('ignore', tail)}" if is_whole else _PART_BY_SEMICOLONS
            doubts.append(
                f"{quoted(tail)} only ever follows {listed(list(heads))}, and was taken as a "
                f"candidate; if it is a part of a name with a comma, {advice}"
            )
    if not joined:
        return lists
    return [
        tuple("".join(f", {n}" if n in joined else f"\0{n}" for n in chosen).split("\0")[1:])
        for chosen in lists
    ]


def _tails(lists: list[Names]) -> dict[str, Counter[str]]:
    """The names that never come first, if they follow just one name, or names that nothing else does."""
    pairs = Counter(chain.from_iterable(map(pairwise, lists)))
    uses, firsts = Counter(chain.from_iterable(lists)), {chosen[0] for chosen in lists if chosen}
    heads_of: dict[str, Counter[str]] = {}
    for (head, tail), count in pairs.items():
        if tail not in firsts:
            heads_of.setdefault(tail, Counter())[head] = count
    return {
        tail: heads
        for tail, heads in heads_of.items()
        if len(heads) == 1 or all(uses[head] == count > 1 for head, count in heads.items())
    }


def candidates_in(mentions: Iterable[str], doubts: list[str]) -> list[str]:
    """The distinct names as they first appear, or by size if they are all numbers."""
    found = list(dict.fromkeys(mentions))
    check_limit(len(found), limits.MAX_CANDIDATES, "candidates")
    if all(map(str.isdecimal, found)):
        found.sort(key=lambda name: (len(name), name))
    first_spelling: dict[str, str] = {}
    for name in found:
        if (other := first_spelling.setdefault(marks.spelling(name).rstrip("."), name)) != name:
            doubts.append(
                f"{quoted(other)} and {quoted(name)} were taken as two candidates; if they are "
                "one, spell them alike"
            )
            break
    return found
