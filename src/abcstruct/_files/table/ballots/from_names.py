"""The ballots in which rows name the approved candidates: a voter's one row, or one for each."""

from collections import Counter
from itertools import chain, pairwise

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import quoted
from abcstruct._files import limits, marks, repeats
from abcstruct._files.contents import Contents
from abcstruct._files.messages import Malformed, check_limit, flag, listed
from abcstruct._files.table import hints, names
from abcstruct._files.table.ballots.from_marks import approvals
from abcstruct._files.table.names import Names
from abcstruct._files.table.questions import Field, Question, Role, Survey, pairs

_PART = "part the names by semicolons instead"
# So many distinct lists usually show that no two names always go together.
_LISTS_COMPARED = 20_000
_FEW_LISTS = 12


def read(survey: Survey, question: Question, election: Contents) -> Array:
    """Gives the election its candidates and a ballot for each row. Returns the rows that count."""
    _read_lists(survey, question, election)
    if survey.options.approve and not question.votes:
        election.doubts.append("--approve has no effect on lists of names")
    where = listed(field.label for field in question.fields)
    if voter := question.voter:
        election.layout = f"a row for each voter in {quoted(voter.label)} and candidate in {where}"
        election.layout += "".join(f", with the vote in {quoted(f.label)}" for f in question.votes)
        return _join(survey, question, voter, election)
    election.layout = f"a row for each voter, with the approved candidates named in {where}"
    if survey.header.has_lists:
        election.layout = "a line for each voter, which lists the approved candidates"
    return np.arange(len(survey.table))


def _read_lists(survey: Survey, question: Question, election: Contents) -> None:
    columns, doubts = question.fields, election.doubts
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
    is_called_so = hints.mentions(question.name, hints.RANK) and not survey.options.column
    if is_complete or (is_called_so and columns[1:]):
        top = f"name the approved ranks, as in {flag('column', columns[0].label)}"
        advice = top if columns[1:] and columns[1].name else "delete those that are not"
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
                f"{quoted(tail)} only ever follows {listed(heads)}; if it is a part of a "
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


def _join(survey: Survey, question: Question, voter: Field, election: Contents) -> Array:
    """Gathers each voter's choices at the first of their rows, and returns these rows."""
    [candidate], votes, rule = question.fields, question.votes, survey.options.repeats
    if len(votes) > 1:
        labels = listed(field.label for field in votes)
        choosing = flag("column", candidate.label, votes[0].label)
        raise Malformed(f"each of {labels} may hold the votes; choose one, as in {choosing}")
    firsts, doubts = _first_rows(survey, voter, election.doubts), election.doubts
    others = [field for field in survey.fields if field not in (voter, candidate, *votes)]
    doubts += filter(None, (_check_other(survey, question, firsts, field) for field in others))
    candidates = np.array([ballot[0] if ballot else -1 for ballot in election.ballots])
    approving = candidates >= 0
    if votes:
        approving &= approvals(survey, votes, doubts)(votes[0])
        keys = firsts * (len(election.names) + 1) + candidates
        for row in np.flatnonzero(np.isin(keys, keys[approving]) & ~approving)[: rule is None]:
            doubts.append(
                f"the voter {quoted(voter[row])} has different votes on "
                f"{quoted(candidate[row])}, and the last was counted; {repeats.ADVICE}"
            )
        counting, order = np.full(len(keys), rule == "all"), 1 if rule == "first" else -1
        counting[::order][np.unique(keys[::order], return_index=True)[1]] = True
        approving &= counting
    if pairs.has_few_second_rows(question) and not rule:
        busiest = quoted(voter.texts[voter.counts.argmax()])
        doubts.append(f"{busiest} has several rows, which were joined; {repeats.ADVICE}")
    chosen: dict[int, dict[int, None]] = {}
    for row, place in zip(firsts[approving].tolist(), candidates[approving].tolist(), strict=True):
        chosen.setdefault(row, {})[place] = None
    election.ballots = [tuple(chosen.get(row, ())) for row in range(len(firsts))]
    if others and not votes and all(len(c) == len(election.names) > 1 for c in chosen.values()):
        doubts.append("every voter approves everyone; if a column says no, name it with --column")
    return np.flatnonzero(firsts == np.arange(len(firsts)))


def _first_rows(survey: Survey, voter: Field, doubts: list[str]) -> Array:
    """For each row, the first row of its voter, however the id is spelled."""
    if voter.filled < len(voter):
        cause = f"{quoted(voter.label)} is blank; each row must name its voter"
        raise Malformed(cause, survey.table.line(int(voter.codes.argmin())))
    texts, code_of = voter.texts, dict[str, int]()
    usual = np.array(list(map(code_of.setdefault, repeats.identities(texts), range(len(texts)))))
    for code in np.flatnonzero(usual != np.arange(len(texts)))[: survey.voter is None]:
        doubts.append(
            f"{listed([texts[usual[code]], texts[code]])} were taken as one voter; confirm that "
            f"with {flag('voter', voter.label)}, or else give them different ids"
        )
    _, firsts, voters = np.unique(usual[voter.codes], return_index=True, return_inverse=True)
    return firsts[voters]


def _check_other(survey: Survey, question: Question, firsts: Array, field: Field) -> str:
    """Refuses weights that change within a voter's rows, and doubts a column that names races."""
    candidates, ignoring = question.fields[0], flag("ignore", field.label)
    if field.role is Role.WEIGHTS and (differing := field.codes != field.codes[firsts]).any():
        cause = f"{quoted(field.label)} differs between the rows of one voter; if it is no weight"
        raise Malformed(f"{cause}, give {ignoring}", survey.table.line(int(differing.argmax())))
    # A race sorts the candidates into groups, in each of which everyone votes.
    is_race = not question.votes and len(field.values) < len(candidates.values)
    if is_race := is_race and not field.varies_within(candidates):
        entered = len(np.unique(firsts * len(field.texts) + field.codes))
        is_race = entered > 0.8 * len(field.values) * len(np.unique(firsts))
    is_race = is_race or field.is_called(hints.RACE)
    if is_race and len(field.values) > 1 and not survey.options.column:
        return (
            f"{quoted(field.label)} names the races {listed(field.values)}, which were read as "
            f"one; give {ignoring}, and --ignore for each candidate who does not belong"
        )
    return ""
