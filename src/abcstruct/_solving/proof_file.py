"""Proofs as JSON. A file is untrusted, so all that could cost time or memory has a limit."""

import json
import math
import re
from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from abcstruct._base.atomic import atomically
from abcstruct._base.collector import collector_paused
from abcstruct._base.text import number_text, printable, quoted
from abcstruct._solving.checking import lowest_terms

FORMAT, VERSION = "abcstruct-proof", 1
# The id of the rule whose weights are all 0.
INDIFFERENT = "indifferent"

MAX_BYTES = 128 * 2**20
# Lists and objects, each of which takes a hundred times its bytes in memory.
MAX_BRACKETS = 6_000_000
# Of one number, and of the denominator that all weights and payments share.
MAX_DIGITS = 20_000
# Those digits times the approvals, which bounds the work of the check.
MAX_WORK = 2 * 10**10
# The squared lengths of all distinct numbers, which bound the work of reducing them.
MAX_SQUARED_DIGITS = 3 * 10**11
# `int` may be set to refuse longer numbers, and takes quadratic time for them.
_PLAIN_DIGITS = 640

_KEYS = (
    "format",
    "version",
    "rule",
    "committeesize",
    "candidates",
    "committee",
    "weights",
    "ballots",
)
_BALLOT_KEYS = {"approves", "weight", "price"}
_NUMBER = re.compile(r"([0-9]+)(?:/([1-9][0-9]*))?")
_RULE = re.compile(rf"pav|slav|cc|av|lexcc|adams|{INDIFFERENT}|geom[0-9]{{1,40}}(/[0-9]{{1,40}})?")


class Fields(NamedTuple):
    """The fields of a `Proof`, in its order."""

    committee: frozenset[int]
    committeesize: int
    num_cand: int
    weights: tuple[Fraction, ...]
    support: Mapping[frozenset[int], Fraction]
    prices: Mapping[frozenset[int], Fraction]
    rule: str | None
    cand_names: tuple[str, ...] | None


def write(path: str, proof: Fields) -> None:
    def text(number: Fraction) -> str:
        return number_text(Fraction(number))

    head = [
        FORMAT,
        VERSION,
        proof.rule if _RULE.fullmatch(proof.rule or "") else None,
        proof.committeesize,
        list(proof.cand_names or map(str, range(proof.num_cand))),
        sorted(proof.committee),
        list(map(text, proof.weights[: proof.committeesize])),
    ]
    ballots = (
        {"approves": sorted(ballot), "weight": text(weight), "price": text(proof.prices[ballot])}
        for ballot, weight in proof.support.items()
    )
    lines = [f'"{key}": {json.dumps(value)},' for key, value in zip(_KEYS, head, strict=False)]
    rows = ",\n".join(map(json.dumps, ballots))
    data = "\n".join(["{", *lines, '"ballots": [', rows, "]", "}", ""]).encode()
    try:
        _parsed(data)
    except ValueError as error:
        raise ValueError(f"The proof is not saved, as it could not be loaded: {error}.") from None
    with atomically(path) as file:
        file.write(data)


def read(path: str) -> Fields:
    with open(path, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    try:
        return _parsed(data)
    except ValueError as error:
        raise ValueError(f"{printable(path)} is refused as a proof: {error}.") from None


@collector_paused()
def _parsed(data: bytes) -> Fields:
    document = _document(data)
    _require(
        isinstance(document, dict) and document.get("format") == FORMAT,
        f'it lacks "format": "{FORMAT}"',
    )
    version = document.get("version")
    _require(
        type(version) is int and version == VERSION,
        f"its format version is {quoted(str(version))}, and this release reads {VERSION}",
    )
    _, _, rule, size, names, members, weights, ballots = _values(document, _KEYS, "the file")
    is_known = rule is None or (isinstance(rule, str) and _RULE.fullmatch(rule))
    _require(is_known, f"the rule {quoted(str(rule))} is unknown")
    _require(_is_list(names, str), "the candidates are not a list of names")
    committee = _candidates(members, len(names), "the committee")
    _require(type(size) is int and 0 < size == len(committee), "the committee has the wrong size")
    _require(_is_list(weights, str) and len(weights) == size, "each seat needs one weight")
    _require(_is_list(ballots, dict), "the ballots are not a list of objects")
    support, prices, numbers = {}, {}, _Numbers()
    for place, entry in enumerate(ballots):
        what = f"ballot {place}"
        if entry.keys() != _BALLOT_KEYS:
            raise ValueError(f"{what} must have exactly the keys approves, weight, price")
        ballot = _candidates(entry["approves"], len(names), what)
        support[ballot] = numbers.read(entry["weight"], what)
        prices[ballot] = numbers.read(entry["price"], what)
        if len(support) <= place:
            raise ValueError(f"{what} repeats an earlier one")
    worths = tuple(numbers.read(weight, "the weights") for weight in weights)
    pairs = {(entry["weight"], entry["price"]) for entry in ballots}
    ratios = [*map(Fraction.as_integer_ratio, worths), *(numbers.product(*p) for p in pairs)]
    _check_work(ratios, sum(map(len, support)) + size)
    return Fields(committee, size, len(names), worths, support, prices, rule, tuple(names))


def _document(data: bytes) -> Any:
    _require(len(data) <= MAX_BYTES, f"it is too large; the limit is {MAX_BYTES:,} bytes")
    brackets = data.count(b"[") + data.count(b"{")
    _require(brackets <= MAX_BRACKETS, f"it is too large; the limit is {MAX_BRACKETS:,} brackets")

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            raise ValueError("a key is given twice")
        return found

    @cache
    def short_integer(text: str) -> int:
        _require(len(text) < 20, "a bare number is too long")
        return int(text)

    try:
        return json.loads(data, object_pairs_hook=without_repeats, parse_int=short_integer)
    except RecursionError:
        raise ValueError("it is nested too deeply") from None
    except (json.JSONDecodeError, UnicodeError) as error:
        raise ValueError(f"it is not valid JSON, or is cut off ({error})") from None


def _require(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def _is_list(value: Any, kind: type) -> bool:
    return isinstance(value, list) and set(map(type, value)) <= {kind}


def _values(entry: dict[str, Any], keys: tuple[str, ...], what: str) -> list[Any]:
    _require(entry.keys() == set(keys), f"{what} must have exactly the keys {', '.join(keys)}")
    return [entry[key] for key in keys]


def _candidates(value: Any, count: int, what: str) -> frozenset[int]:
    if _is_list(value, int) and (not value or 0 <= min(value) <= max(value) < count):
        candidates = frozenset(value)
        if len(candidates) == len(value):
            return candidates
    raise ValueError(f"{what} is not a list of distinct candidates from 0 to {count - 1}")


class _Numbers:
    """Reads each distinct number once."""

    def __init__(self) -> None:
        self._known: dict[str, Fraction] = {}
        self._squared_digits = 0

    def read(self, text: Any, what: str) -> Fraction:
        if isinstance(text, str) and text in self._known:
            return self._known[text]
        match = _NUMBER.fullmatch(text) if isinstance(text, str) else None
        if match is None:
            raise ValueError(f'{quoted(str(text))} in {what} is not a number such as "3" or "1/2"')
        if len(text) > MAX_DIGITS:
            raise ValueError(f"a number in {what} has over {MAX_DIGITS:,} digits")
        self._squared_digits += len(text) ** 2
        if self._squared_digits > MAX_SQUARED_DIGITS:
            raise ValueError("it is too large; it has too many long numbers")
        number = self._known[text] = Fraction(*map(_whole, match.groups("1")))
        return number

    def product(self, one: str, other: str) -> tuple[int, int]:
        (a, b), (c, d) = (
            self._known[one].as_integer_ratio(),
            self._known[other].as_integer_ratio(),
        )
        return lowest_terms(a * c, b * d)


def _whole(digits: str) -> int:
    if len(digits) <= _PLAIN_DIGITS:
        return int(digits)
    half = len(digits) // 2
    shift: int = 10**half
    return _whole(digits[:-half]) * shift + _whole(digits[-half:])


def _check_work(ratios: list[tuple[int, int]], additions: int) -> None:
    common, longest = 1, max(top.bit_length() for top, _ in ratios)
    for denominator in {bottom for _, bottom in ratios}:
        common = math.lcm(common, denominator)
        digits = common.bit_length() * math.log10(2)
        _require(digits <= MAX_DIGITS, f"its common denominator has over {MAX_DIGITS:,} digits")
    work = (common.bit_length() + longest) * math.log10(2) * additions
    _require(work <= MAX_WORK, "it is too large; its numbers are too long for so many approvals")
