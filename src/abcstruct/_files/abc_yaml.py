"""abcvoting's .abc.yaml files.

The document is built from the parser's events. That keeps line numbers and the digits of
weights, bounds the nesting, and constructs no object that a tag may ask for.
"""

import sys
from collections.abc import Iterator
from typing import Any

import yaml

from abcstruct._base.text import quoted
from abcstruct._files import limits, plain_yaml
from abcstruct._files.contents import Ballot, Contents, Weight, keyword
from abcstruct._files.messages import Malformed, check_limit
from abcstruct._files.numerals import weight, whole_number
from abcstruct._files.options import Options, places_of

_KEYS = ("profile", "num_cand", "committeesize", "voter_weights", "compute", "description")
_NULL = ("", "~", "null", "Null", "NULL")
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class _Collection:
    """A sequence, or a mapping's keys and values in turn, with the line of each item."""

    __slots__ = ("is_mapping", "items", "lines")

    def __init__(self, is_mapping: bool) -> None:
        self.is_mapping = is_mapping
        self.items: list[_Collection | str] = []
        self.lines: list[int] = []

    def __iter__(self) -> Iterator["_Node"]:
        return zip(self.items, self.lines, strict=True)


_Node = tuple[_Collection | str, int]


def parse(text: str, options: Options) -> Contents:
    election = _parse_plain(text) or _election(_fields(_document(text)))
    election.layout = "abcvoting's YAML"
    election.withdraw(places_of("ignore", options.ignore, election.names))
    return election


def _parse_plain(text: str) -> Contents | None:
    """The election, if its profile is written plainly enough to get past the slow YAML parser."""
    profile = plain_yaml.find_profile(text)
    if profile is None:
        return None
    try:
        fields = _fields(_document(profile.rest))
    except Malformed:
        return None
    # What looked like the key may have been part of a description.
    if fields.get("profile", ("", 0))[0] != plain_yaml.STAND_IN:
        return None
    check_limit(profile.size, limits.MAX_VOTERS, "ballots")
    ballots = profile.ballots(_num_cand(fields) or limits.MAX_CANDIDATES)
    return None if ballots is None else _election(fields, ballots)


def _num_cand(fields: dict[str, _Node]) -> int | None:
    if "num_cand" not in fields:
        return None
    num_cand = _whole(fields["num_cand"], "num_cand")
    check_limit(num_cand, limits.MAX_CANDIDATES, "candidates", fields["num_cand"][1])
    return num_cand


def _election(fields: dict[str, _Node], ballots: list[Ballot] | None = None) -> Contents:
    if "profile" not in fields:
        raise Malformed("there is no key 'profile'")
    num_cand = _num_cand(fields)
    if ballots is None:
        ballots = _ballots(fields["profile"], num_cand)
    if num_cand is None:
        num_cand = max(max(ballot, default=-1) for ballot in {(), *ballots}) + 1
    election = Contents(list(map(str, range(num_cand))), ballots)
    if "voter_weights" in fields:
        election.weights = _weights(fields["voter_weights"], len(ballots))
    if "committeesize" in fields:
        election.committeesize = _whole(fields["committeesize"], "committeesize")
    return election


def _events(text: str) -> Iterator[Any]:
    try:
        yield from yaml.parse(text, _LOADER)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        start = error.context_mark
        context = f" {error.context} from line {start.line + 1}" if start else ""
        raise Malformed(f"this is not valid YAML: {error.problem}{context}", line) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, text.find(chr(error.character))) + 1
        raise Malformed(f"this is not valid YAML: {error.reason}", line) from None


def _document(text: str) -> _Node:
    documents = _Collection(is_mapping=False)
    unfinished = [documents]
    anchors: dict[str, _Collection | str] = {}
    for event in _events(text):
        if isinstance(event, yaml.CollectionEndEvent):
            unfinished.pop()
        if not isinstance(event, yaml.NodeEvent):
            continue
        line = event.start_mark.line + 1  # type: ignore[union-attr]
        parent = unfinished[-1]
        item: _Collection | str
        if isinstance(event, yaml.ScalarEvent):
            item = sys.intern(event.value)
        elif isinstance(event, yaml.CollectionStartEvent):
            check_limit(len(unfinished), limits.MAX_NESTING, "levels of nesting", line)
            item = _Collection(isinstance(event, yaml.MappingStartEvent))
            unfinished.append(item)
        elif event.anchor in anchors:
            item = anchors[event.anchor]
        else:
            raise Malformed(f"the alias {quoted(str(event.anchor))} has no anchor", line)
        if event.anchor:
            anchors[event.anchor] = item
        parent.items.append(item)
        parent.lines.append(line)
        size = len(parent.items) // 2 if parent.is_mapping else len(parent.items)
        check_limit(size, limits.MAX_VOTERS, "items in a list", line)
    filled = [node for node in documents if node[0] not in _NULL]
    if len(filled) > 1:
        raise Malformed("a second YAML document begins; keep one election in a file", filled[1][1])
    return filled[0] if filled else ("", 1)


def _fields(document: _Node) -> dict[str, _Node]:
    mapping, line = document
    if isinstance(mapping, str) or not mapping.is_mapping:
        raise Malformed("expected keys such as 'profile: [[0, 1], [2]]'", line)
    nodes = list(mapping)
    fields: dict[str, _Node] = {}
    for name, value in zip(nodes[::2], nodes[1::2], strict=True):
        key = keyword(_scalar(name, "a key"))
        if key not in _KEYS:
            cause = f"unknown key {quoted(key)}; the keys are {', '.join(_KEYS)}"
            raise Malformed(cause, name[1])
        if key in fields:
            raise Malformed(f"the key {key!r} is given twice", name[1])
        fields[key] = value
    return {key: value for key, value in fields.items() if value[0] not in _NULL}


def _scalar(node: _Node, what: str) -> str:
    value, line = node
    if not isinstance(value, str):
        raise Malformed(f"{what} must be a single value, not a list", line)
    return value


def _whole(node: _Node, what: str) -> int:
    return whole_number(_scalar(node, what), what, node[1])


def _list(node: _Node, what: str) -> list[_Node]:
    value, line = node
    if isinstance(value, str):
        raise Malformed(f"{what} must be a list in brackets, not {quoted(value)}", line)
    if not value.is_mapping:
        return list(value)
    # To YAML, the set {0, 1} is a mapping without values.
    if any(item not in _NULL for item in value.items[1::2]):
        raise Malformed(f"{what} must be a list, not a mapping", line)
    return list(value)[::2]


def _ballots(profile: _Node, num_cand: int | None) -> list[Ballot]:
    # An alias repeats a ballot at no cost in bytes, so each is read and counted just once.
    ballot_of: dict[_Collection | str, Ballot] = {}
    ballots = []
    approvals = 0
    for node in _list(profile, "the profile"):
        if node[0] not in ballot_of:
            ballot_of[node[0]] = _ballot(node, num_cand)
        ballots.append(ballot_of[node[0]])
        approvals += len(ballots[-1])
        check_limit(approvals, limits.MAX_APPROVALS, "approvals", node[1])
    return ballots


def _ballot(node: _Node, num_cand: int | None) -> Ballot:
    ballot = tuple([_whole(item, "a candidate") for item in _list(node, "a ballot")])
    last = max(ballot, default=-1)
    if num_cand is not None and last >= num_cand:
        cause = f"there is no candidate {last}; num_cand is {num_cand}, and they count from 0"
        raise Malformed(cause, node[1])
    check_limit(last + 1, limits.MAX_CANDIDATES, "candidates", node[1])
    if len(set(ballot)) < len(ballot):
        raise Malformed("a ballot lists a candidate twice", node[1])
    return ballot


def _weights(node: _Node, num_voters: int) -> list[Weight]:
    items = _list(node, "voter_weights")
    if len(items) != num_voters:
        raise Malformed(f"there are {num_voters} ballots but {len(items)} weights", node[1])
    return [weight(_scalar(item, "a weight"), item[1]) for item in items]
