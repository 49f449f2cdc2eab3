"""Writing ballots in the formats that need nothing else."""

import json
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from abcstruct._base.atomic import atomically
from abcstruct._files import formats, limits
from abcstruct._files.messages import check_limit

Ballots = Sequence[tuple[int, ...]]


def _joined(numbers: Sequence[int]) -> str:
    return ", ".join(map(str, numbers))


def _preflib_lines(num_cand: int, ballots: Ballots, title: str) -> Iterator[str]:
    counts = Counter(ballots)
    header = {
        "TITLE": title,
        "DATA TYPE": "cat",
        "MODIFICATION TYPE": "synthetic",
        "NUMBER ALTERNATIVES": num_cand,
        "NUMBER VOTERS": len(ballots),
        "NUMBER UNIQUE PREFERENCES": len(counts),
        "NUMBER CATEGORIES": 2,
        "CATEGORY NAME 1": "Approved",
        "CATEGORY NAME 2": "Not approved",
        **{f"ALTERNATIVE NAME {candidate + 1}": candidate for candidate in range(num_cand)},
    }
    yield from (f"# {key}: {value}" for key, value in header.items())
    everyone = set(range(1, num_cand + 1))
    for ballot, count in counts.items():
        approved = [candidate + 1 for candidate in ballot]
        others = sorted(everyone.difference(approved))
        yield f"{count}: {{{_joined(approved)}}}, {{{_joined(others)}}}"


def _yaml_lines(num_cand: int, ballots: Ballots, title: str) -> Iterator[str]:
    yield from (f"description: {json.dumps(title)}", f"num_cand: {num_cand}", "profile:")
    yield from (f"- [{_joined(ballot)}]" for ballot in ballots)


def _table_lines(num_cand: int, ballots: Ballots, title: str) -> Iterator[str]:
    yield ",".join(["voter", *map(str, range(num_cand))])
    for voter, ballot in enumerate(ballots):
        cells = ["0"] * num_cand
        for candidate in ballot:
            cells[candidate] = "1"
        yield ",".join([str(voter), *cells])


WRITERS: dict[str, Callable[[int, Ballots, str], Iterator[str]]] = {
    ".cat": _preflib_lines,
    ".abc.yaml": _yaml_lines,
    ".csv": _table_lines,
}


def write_ballots(path: str, num_cand: int, ballots: Ballots, title: str) -> None:
    """Writes sorted ballots in the format of the name's ending. Candidates are named by number."""
    lines = next(WRITERS[ending] for ending in WRITERS if formats.has_ending(path, ending))
    with atomically(path) as file:
        for line in lines(num_cand, ballots, title):
            file.write(f"{line}\n".encode())
            check_limit(file.tell(), limits.MAX_BYTES, "bytes for a file that can be read back")
