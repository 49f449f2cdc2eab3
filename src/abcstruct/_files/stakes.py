"""PrefLib's .dat files of weights: `{1,2}: 10, 20` gives one to each voter with that ballot."""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import chain

from abcstruct._base.text import counted, quoted
from abcstruct._files import limits, numerals
from abcstruct._files.contents import Ballot, Contents, Ranks, Weight
from abcstruct._files.decoding import read_text
from abcstruct._files.messages import Malformed, check_limit, flag

RankReader = Callable[[str, int], Ranks]
_Key = tuple[frozenset[int], ...]
_FIRST_WEIGHTS = re.compile(r"(?:#.*\n|\s)*[\d{][\d{}, ]*: *[\d.][-+\d.,/eE \t]*(?:\n|\Z)")


def unused(path: str, related_files: str) -> list[str]:
    """The doubt, if any, about weights that lie beside the file, or that its header mentions."""
    folder, beside = os.path.dirname(path), os.path.splitext(path)[0] + ".dat"
    names = [os.path.basename(name.strip()) for name in related_files.split(",")]
    named = [os.path.join(folder, name) for name in names if name.lower().endswith(".dat")]
    absent = (name for name in named if not os.path.isfile(name))
    name = next(chain(filter(_begins_with_weights, (*named, beside)), absent), None)
    if name is None:
        return []
    said = f"every voter has weight 1, though {os.path.basename(name)} may hold their weights"
    return [f"{said}; to use them, give {flag('voter-weights', name)}"]


def _begins_with_weights(path: str) -> bool:
    try:
        return os.path.isfile(path) and bool(_FIRST_WEIGHTS.match(read_text(path)[0]))
    except (OSError, Malformed):
        return False


def weigh(
    election: Contents, entries: Iterable[tuple[Ranks, int]], read: RankReader, path: str, own: str
) -> None:
    """Replaces the entries by their voters. The weights may lie beside the election's own file."""
    beside = os.path.join(os.path.dirname(own), path)
    path = beside if not os.path.exists(path) and os.path.exists(beside) else path
    counts: Counter[_Key] = Counter()
    ballot_of: dict[_Key, Ballot] = {}
    for (ranks, count), ballot in zip(entries, election.ballots, strict=True):
        counts[key := _key(ranks)] += count
        ballot_of[key] = ballot
    try:
        weights_of = _weights(read_text(path)[0], read, counts)
    except Malformed as error:
        raise Malformed(error.located(f"in the weights of {path}")) from None
    election.ballots = [ballot_of[key] for key in counts for _ in weights_of[key]]
    election.weights = [weight for key in counts for weight in weights_of[key]]
    election.weights_are_counts = False


def _key(ranks: Ranks) -> _Key:
    filled = max((place for place, rank in enumerate(ranks, 1) if rank), default=0)
    return tuple(map(frozenset, ranks[:filled]))


def _weights(text: str, read: RankReader, counts: Counter[_Key]) -> dict[_Key, list[Weight]]:
    check_limit(counts.total(), limits.MAX_VOTERS, "voters")
    weights_of: dict[_Key, list[Weight]] = {key: [] for key in counts}
    for line, entry in enumerate(map(str.strip, text.split("\n")), 1):
        if not entry or entry.startswith("#"):
            continue
        ballot, colon, weights = entry.partition(":")
        if not colon:
            raise Malformed(f"expected a line such as '{{1,2}}: 5, 8', not {quoted(entry)}", line)
        key, cells = _key(read(ballot.strip(), line)), weights.rstrip(", ").split(",")
        if len(weights_of.get(key, ())) + len(cells) > counts[key]:
            voters = counted(counts[key], "voter")
            raise Malformed(f"{quoted(ballot)} has more weights than its {voters}", line)
        weights_of[key] += [numerals.weight(cell, line) for cell in cells]
    if missing := counts.total() - sum(map(len, weights_of.values())):
        raise Malformed(f"there is no weight for {counted(missing, 'voter')}")
    return weights_of
