"""PrefLib's files: a header of `# KEY: value` lines, then `count: 1,{2,3},4` for each ballot."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, count, takewhile

from abcstruct._base.text import quoted
from abcstruct._files import categories, formats, limits, stakes
from abcstruct._files.contents import (
    Ballot,
    Contents,
    CutOff,
    Ranks,
    keyword,
    miscount,
    tidy_name,
)
from abcstruct._files.decoding import blocks_of_lines, split_lines
from abcstruct._files.limits import Malformed, check_limit
from abcstruct._files.numerals import whole_number
from abcstruct._files.options import Options, withdrawn

_RANK = re.compile(r"\s*(?:\{([^{}]*)\}|([^{},\s]+))\s*(?:,|\Z)")
_COUNT = re.compile(r"[-+.,\d]+\s*(?:[:,{]|\Z)")
_BALLOT_START = re.compile(r"\n(?= *\d+ *:)")
_NAME_KEY = "alternative_name_"
_CATEGORY_KEY = "category_name_"

Line = tuple[int, str]


def parse(text: str, options: Options, path: str) -> Contents:
    _check_size(text)
    header, name_of, body = _split(text)
    data_type = "." + keyword(header.get("data_type", (0, ""))[1])
    ranked = any(formats.has_ending(name, formats.PREFLIB_RANKED) for name in (data_type, path))
    if ranked:
        options.cut_off.require()
    numbers = _alternatives(header, name_of, body)
    candidate_of = {str(number): candidate for candidate, number in enumerate(numbers)}
    election = Contents(_names(numbers, name_of), [], weights_are_counts=True)
    gone = withdrawn(options.ignore, election.names)
    approved: Callable[[Ranks], Ballot]
    if ranked:
        election.layout = "PrefLib, with rankings"
        election.doubts += ["--approve has no effect on rankings"] if options.approve else []
        approved = partial(_top_of, options.cut_off, tuple(range(len(numbers))), gone)
    else:
        approved = categories.approving(_category_names(header), options, election)
    election.weights = []
    for ranks, voters in _entries(body, candidate_of):
        election.ballots.append(approved(ranks))
        election.weights.append(voters)
    if "number_voters" in header:
        line, value = header["number_voters"]
        stated = whole_number(value, "NUMBER VOTERS", line)
        election.doubts += miscount("NUMBER VOTERS", stated, election.num_voters)
    if options.voter_weights:
        read_ranks = partial(_ranks, candidate_of=candidate_of)
        weights_path = stakes.locate(options.voter_weights, path)
        stakes.weigh(election, _entries(body, candidate_of), weights_path, read_ranks)
    else:
        election.doubts += stakes.unused(path, header.get("related_files", (0, ""))[1])
    election.withdraw(gone)
    return election


def _top_of(cut_off: CutOff, everyone: Ballot, gone: frozenset[int], ranks: Ranks) -> Ballot:
    """The approved part of a ranking, in which others move up for candidates who withdrew."""
    if gone:
        ranks = [left for rank in ranks if (left := [c for c in rank if c not in gone])]
    return cut_off.approved(ranks, everyone)


def _entries(body: list[Line], candidate_of: dict[str, int]) -> Iterator[tuple[Ranks, int]]:
    for line, content in body:
        count_text, _, preference = content.partition(":")
        voters = whole_number(count_text, "the count", line)
        ranks = _ranks(preference, line, candidate_of)
        if voters:
            yield ranks, voters


def _category_names(header: dict[str, Line]) -> list[str]:
    """The names in the order of the ballots' groups. Files count them from 0 or from 1."""
    first = 0 if f"{_CATEGORY_KEY}0" in header else 1
    keys = takewhile(header.__contains__, (f"{_CATEGORY_KEY}{n}" for n in count(first)))
    return [tidy_name(header[key][1]) for key in keys]


def _split(text: str) -> tuple[dict[str, Line], dict[int, str], list[Line]]:
    """The header's fields, the alternatives' names by number, and the lines of ballots."""
    header: dict[str, Line] = {}
    name_of: dict[int, str] = {}
    body: list[Line] = []
    for line, content in enumerate(map(str.strip, split_lines(text)), 1):
        if content.startswith("#"):
            heading, _, value = content.lstrip("#").partition(":")
            key = keyword(heading)
            if key.startswith(_NAME_KEY):
                number = whole_number(key.removeprefix(_NAME_KEY), "an alternative", line)
                if number in name_of:
                    raise Malformed(f"alternative {number} is named twice", line)
                name_of[number] = tidy_name(value)
                check_limit(len(name_of), limits.MAX_CANDIDATES, "candidates", line)
            elif value.strip():
                header[key] = line, value
        elif content and (header or name_of or body or _COUNT.match(content)):
            # Any other text comes before everything else, and is a title.
            if ":" not in content:
                cause = f"expected a ballot such as '3: {{1,2}},{{3}}', not {quoted(content)}"
                raise Malformed(cause, line)
            body.append((line, content))
            check_limit(len(body), limits.MAX_VOTERS, "ballots", line)
    return header, name_of, body


def _check_size(text: str) -> None:
    """Refuses too many ballots by counting the lines that begin like one."""
    if text.count("\n") >= limits.MAX_VOTERS:
        starts = (_BALLOT_START.findall(f"\n{block}") for block in blocks_of_lines(text))
        check_limit(sum(map(len, starts)), limits.MAX_VOTERS, "ballots")


def _alternatives(header: dict[str, Line], name_of: dict[int, str], body: list[Line]) -> list[int]:
    """The number that the file gives to each candidate."""
    if "number_alternatives" not in header:
        return list(name_of) or sorted(_mentioned(body))
    line, value = header["number_alternatives"]
    stated = whole_number(value, "NUMBER ALTERNATIVES", line)
    check_limit(stated, limits.MAX_CANDIDATES, "candidates", line)
    if stated == len(name_of):
        return list(name_of)
    first = 0 if 0 in name_of or 0 in _mentioned(body) else 1
    numbers = range(first, first + stated)
    if not all(number in numbers for number in name_of):
        raise Malformed(f"NUMBER ALTERNATIVES is {stated}, but {len(name_of)} are named", line)
    return list(numbers)


def _mentioned(body: list[Line]) -> set[int]:
    numbers: set[int] = set()
    for line, content in body:
        numbers.update(map(int, re.findall(r"\d{1,18}", content.partition(":")[2])))
        check_limit(len(numbers), limits.MAX_CANDIDATES, "candidates", line)
    return numbers


def _names(numbers: list[int], name_of: dict[int, str]) -> list[str]:
    names = [name_of.get(number) or str(number) for number in numbers]
    uses = Counter(names)
    return [
        name if uses[name] == 1 else f"{name} ({number})"
        for name, number in zip(names, numbers, strict=True)
    ]


def _groups(preference: str, line: int) -> Iterator[list[str]]:
    place = 0
    while place < len(preference):
        match = _RANK.match(preference, place)
        if not match:
            rest = quoted(preference[place:])
            raise Malformed(f"expected a number or a set such as {{1,2}} at {rest}", line)
        yield list(filter(None, map(str.strip, (match[1] or match[2] or "").split(","))))
        place = match.end()


def _ranks(preference: str, line: int, candidate_of: dict[str, int]) -> Ranks:
    try:
        ranks = [list(map(candidate_of.__getitem__, group)) for group in _groups(preference, line)]
    except KeyError as error:
        raise Malformed(f"there is no alternative {quoted(error.args[0])}", line) from None
    listed = list(chain.from_iterable(ranks))
    if len(set(listed)) < len(listed):
        twice = Counter(listed).most_common(1)[0][0]
        raise Malformed(f"alternative {list(candidate_of)[twice]} is listed twice", line)
    return ranks
