"""PrefLib's files: a header of `# KEY: value` lines, then `count: 1,{2,3},4` for each ballot."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import chain, count, takewhile

from abcstruct._base.text import quoted
from abcstruct._files import formats, limits, marks, stakes
from abcstruct._files.contents import Contents, Ranks, keyword, tidy_name
from abcstruct._files.decoding import blocks_of_lines, split_lines
from abcstruct._files.messages import Malformed, check_limit, flag, listed
from abcstruct._files.numerals import whole_number
from abcstruct._files.options import Options, places_of

_RANK = re.compile(r"\s*(?:\{([^{}]*)\}|([^{},\s]+))\s*(?:,|\Z)")
_COUNT = re.compile(r"[-+.,\d]+\s*(?:[:,{]|\Z)")
_BALLOT_START = re.compile(r"\n(?= *\d+ *:)")
_NAME_KEY = "alternative_name_"

Line = tuple[int, str]


def parse(text: str, options: Options, path: str) -> Contents:
    header, name_of, body = _split(text)
    data_type = "." + keyword(header.get("data_type", (0, ""))[1])
    is_ranked = any(formats.has_ending(name, formats.PREFLIB_RANKED) for name in (data_type, path))
    if is_ranked:
        options.require_cut_off()
    numbers = _alternatives(header, name_of, body)
    uses = Counter(names := [name_of.get(number) or str(number) for number in numbers])
    names = [s if uses[s] == 1 else f"{s} ({n})" for s, n in zip(names, numbers, strict=True)]
    election = Contents(names, [], weights_are_counts=True, layout="PrefLib, with rankings")
    gone, everyone = places_of("ignore", options.ignore, names), tuple(range(len(names)))
    if is_ranked and options.approve:
        election.doubts.append("--approve has no effect on rankings")
    places = [] if is_ranked else _approving(header, options, election)
    read_ranks = partial(_ranks, {str(number): c for c, number in enumerate(numbers)})
    election.weights = []
    for ranks, voters in _entries(body, read_ranks):
        if places:
            election.ballots.append(tuple(c for p in places if p < len(ranks) for c in ranks[p]))
        else:
            election.ballots.append(options.top_of(ranks, everyone, gone if is_ranked else ()))
        election.weights.append(voters)
    if "number_voters" in header:
        line, value = header["number_voters"]
        stated = whole_number(value, "NUMBER VOTERS", line)
        election.compare_count("NUMBER VOTERS", stated, election.num_voters)
    if options.voter_weights:
        stakes.weigh(election, _entries(body, read_ranks), read_ranks, options.voter_weights, path)
    else:
        election.doubts += stakes.unused(path, header.get("related_files", (0, ""))[1])
    election.withdraw(gone)
    return election


def _approving(header: dict[str, Line], options: Options, election: Contents) -> list[int]:
    """The places of the categories that approve, or none under a cut-off. Their names tell."""
    keys = (f"category_name_{n}" for n in count(0 if "category_name_0" in header else 1))
    names = [tidy_name(header[key][1]) for key in takewhile(header.__contains__, keys)]
    if options.has_cut_off:
        if options.approve:
            raise Malformed("give --approve or a cut-off, not both")
        if names and marks.rejects(names[0]):
            election.doubts.append(
                f"the cut-off approves the first category, which is {quoted(names[0])}; "
                "leave it out, or name the approving categories with --approve"
            )
        election.layout = "PrefLib, with the first categories approved"
        return []
    places = sorted(places_of("approve", options.approve, names)) or _evident(names)
    if not places:
        places, advice = [0], f"name those of {listed(names)} that approve, as in"
        if marks.rejects(names[0]):
            raise Malformed(f"no category surely approves; {advice} {flag('approve', names[-1])}")
        said = "only the first category was taken to approve"
        election.doubts.append(f"{said}; {advice} {flag('approve', names[0])}")
    chosen = listed(names[place] for place in places) if names else "the first"
    election.layout = f"PrefLib, with categories, of which these approve: {chosen}"
    return places


def _evident(names: list[str]) -> list[int]:
    unknown = [
        p for p, name in enumerate(names) if not (marks.rejects(name) or marks.is_vote(name))
    ]
    if not (yes := [place for place, name in enumerate(names) if marks.meaning(name)]):
        return [0] if unknown == [0] or not names else []
    # An unknown name after a yes is taken to be a lesser one, but a score of 2 is more than 1.
    return yes if all(place > yes[0] and not names[place].isdecimal() for place in unknown) else []


def _split(text: str) -> tuple[dict[str, Line], dict[int, str], list[Line]]:
    """The header's fields, the alternatives' names by number, and the lines of ballots."""
    if text.count("\n") >= limits.MAX_VOTERS:
        starts = (_BALLOT_START.findall(f"\n{block}") for block in blocks_of_lines(text))
        check_limit(sum(map(len, starts)), limits.MAX_VOTERS, "ballots")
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


def _entries(body: list[Line], read_ranks: stakes.RankReader) -> Iterator[tuple[Ranks, int]]:
    for line, content in body:
        number, _, preference = content.partition(":")
        voters, ranks = whole_number(number, "the count", line), read_ranks(preference, line)
        if voters:
            yield ranks, voters


def _ranks(candidate_of: dict[str, int], preference: str, line: int) -> Ranks:
    ranks, place = [], 0
    while place < len(preference):
        if not (match := _RANK.match(preference, place)):
            rest = quoted(preference[place:])
            raise Malformed(f"expected a number or a set such as {{1,2}} at {rest}", line)
        numbers = filter(None, map(str.strip, (match[1] or match[2] or "").split(",")))
        try:
            ranks.append(list(map(candidate_of.__getitem__, numbers)))
        except KeyError as error:
            raise Malformed(f"there is no alternative {quoted(error.args[0])}", line) from None
        place = match.end()
    if len(set(ranked := list(chain.from_iterable(ranks)))) < len(ranked):
        [(twice, _)] = Counter(ranked).most_common(1)
        raise Malformed(f"alternative {list(candidate_of)[twice]} is listed twice", line)
    return ranks
