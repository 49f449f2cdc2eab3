"""PrefLib's .dat files of weights: `{1,2}: 10, 20` gives one to each voter with that ballot."""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable

from abcstruct._base.text import counted, quoted
from abcstruct._files import limits, numerals
from abcstruct._files.contents import Ballot, Contents, Ranks, Weight
from abcstruct._files.decoding import read_text
from abcstruct._files.limits import Malformed, check_limit
from abcstruct._files.options import flag

_Preference = tuple[frozenset[int], ...]
_FIRST_WEIGHTS = re.compile(r"(?:#.*\n|\s)*[\d{][\d{}, ]*: *[\d.][-+\d.,/eE \t]*(?:\n|\Z)")


def unused(path: str, related_files: str) -> list[str]:
    """The doubt, if any, about weights that the header mentions or that lie beside the file."""
    folder, beside = os.path.dirname(path), os.path.splitext(path)[0] + ".dat"
    names = [os.path.basename(name.strip()) for name in related_files.split(",")]
    found = [os.path.join(folder, name) for name in names if name.lower().endswith(".dat")]
    found = [name for name in (*found, beside) if _may_hold_weights(name, name in found)]
    return [
        f"every voter has weight 1, though {os.path.basename(name)} may hold their weights; "
        f"to use them, give {flag('voter-weights', name)}"
        for name in sorted(found, key=os.path.isfile, reverse=True)[:1]
    ]


def _may_hold_weights(path: str, is_mentioned: bool) -> bool:
    """Whether a file begins like one of weights, or is absent although the header names it."""
    if not os.path.isfile(path):
        return is_mentioned
    try:
        return _FIRST_WEIGHTS.match(read_text(path, None)[0]) is not None
    except (OSError, Malformed):
        return False


def locate(weights_path: str, election_path: str) -> str:
    """The file of weights: where it is said to be, or else beside the election."""
    beside = os.path.join(os.path.dirname(election_path), weights_path)
    return beside if not os.path.exists(weights_path) and os.path.exists(beside) else weights_path


def weigh(
    election: Contents,
    entries: Iterable[tuple[Ranks, int]],
    path: str,
    read_ranks: Callable[[str, int], Ranks],
) -> None:
    """Replaces each of the election's entries by its voters, with their weights."""
    counts: Counter[_Preference] = Counter()
    ballot_of: dict[_Preference, Ballot] = {}
    for (ranks, count), ballot in zip(entries, election.ballots, strict=True):
        counts[_preference(ranks)] += count
        ballot_of[_preference(ranks)] = ballot
    try:
        weights_of = _read(path, read_ranks, counts)
    except Malformed as error:
        place = f", line {error.line}" if error.line else ""
        raise Malformed(f"in the weights of {path}{place}: {error}") from None
    election.ballots = [ballot_of[key] for key in counts for _ in weights_of[key]]
    election.weights = [weight for key in counts for weight in weights_of[key]]
    election.weights_are_counts = False


def _preference(ranks: Ranks) -> _Preference:
    filled = max((place for place, rank in enumerate(ranks, 1) if rank), default=0)
    return tuple(map(frozenset, ranks[:filled]))


def _read(
    path: str, read_ranks: Callable[[str, int], Ranks], counts: Counter[_Preference]
) -> dict[_Preference, list[Weight]]:
    text = read_text(path, None)[0]
    check_limit(counts.total(), limits.MAX_VOTERS, "voters")
    weights_of: dict[_Preference, list[Weight]] = {key: [] for key in counts}
    for line, content in enumerate(map(str.strip, text.split("\n")), 1):
        if not content or content.startswith("#"):
            continue
        ballot, colon, weights = content.partition(":")
        if not colon:
            raise Malformed(
                f"expected a line such as '{{1,2}}: 5, 8', not {quoted(content)}", line
            )
        key = _preference(read_ranks(ballot.strip(), line))
        cells = weights.rstrip(", ").split(",")
        if len(weights_of.get(key, ())) + len(cells) > counts[key]:
            voters = counted(counts[key], "voter")
            raise Malformed(f"{quoted(ballot)} has more weights than its {voters}", line)
        weights_of[key] += [numerals.weight(cell, line) for cell in cells]
    if missing := counts.total() - sum(map(len, weights_of.values())):
        raise Malformed(f"there is no weight for {counted(missing, 'voter')}")
    return weights_of
