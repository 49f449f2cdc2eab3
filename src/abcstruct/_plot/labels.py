"""Names of candidates, cut to fit a picture without losing what tells them apart."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence

from abcstruct._base.text import printable, shortened

# How survey tools join a question to its options: "Which? [Park]", "Which? - Park", "Which: Park".
_QUESTION = re.compile(r".*(?:\[|\s[-\u2013\u2014/|>]\s|[?:]\s)", re.DOTALL)
_KEPT_OF_SHARED_START = 6


def without_question(names: Sequence[str]) -> tuple[str, list[str]]:
    """The question that all the names begin with, or "", and what is left of each."""
    found = _QUESTION.match(_shared_start(names)) if len(names) > 1 else None
    if found is None:
        return "", list(names)
    options = [name[found.end() :] for name in names]
    if found[0].endswith("["):
        options = [option.removesuffix("]") for option in options]
    if not all(options) or len(set(options)) < len(set(names)):
        return "", list(names)
    return found[0].rstrip("[-\u2013\u2014/|>: "), options


def with_titles(names: Sequence[str], titles: Sequence[str] | None) -> list[str]:
    """Each title after its name, which tells apart those that begin alike."""
    if not titles:
        return without_question(names)[1]
    pairs = zip(names, (" ".join(title.split()) for title in titles), strict=True)
    return [name if title in ("", name) else f"{name} {title}" for name, title in pairs]


def fitted(labels: Sequence[str], length: int) -> list[str]:
    """The labels in so many letters. Those that would be cut alike lose their start instead."""
    whole = [printable(label) for label in labels]
    alike: dict[str, set[str]] = defaultdict(set)
    for label in whole:
        alike[shortened(label, length)].add(label)
    cut = {}
    for short, group in alike.items():
        shared = _shared_start(group)
        last_word = max(shared.rfind(" ") + 1, len(shared) - length // 3)
        for label in group:
            ending = f"{label[:_KEPT_OF_SHARED_START]}...{label[last_word:]}"
            cut[label] = shortened(ending, length) if len(group) > 1 else short
    return [cut[label] for label in whole]


def _shared_start(texts: Collection[str]) -> str:
    first, last = min(texts), max(texts)
    differences = (i for i, (a, b) in enumerate(zip(first, last, strict=False)) if a != b)
    return first[: next(differences, len(first))]
