"""Candidates as people name them: by the name in a file, or by the title of a mere id."""

import unicodedata
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from abcstruct._base.text import listed_names, quoted, shortened

_MOST_CITED = 6


class Names:
    def __init__(self, names: Sequence[str], titles: Sequence[str] | None = None) -> None:
        self._names, self._titles = names, titles or [""] * len(names)

    def label(self, candidate: int, length: int = 70) -> str:
        """The name, and behind it the title, which is cut to `length`."""
        name, title = self._names[candidate], self._titles[candidate]
        return f"{name} ({shortened(title, length)})" if title and title != name else name

    def listed(self, candidates: Iterable[int]) -> str:
        """The labels on one line, in the order of the file."""
        return listed_names(self.label(candidate, 40) for candidate in sorted(candidates))

    def ids(self, candidates: Iterable[int]) -> list[str]:
        """The bare names, for JSON, in the order of the file."""
        return [self._names[candidate] for candidate in sorted(candidates)]

    def number(self, text: str) -> int:
        """The candidate of this name, or else of this title; failing both, in any letter case."""
        for spelled in (str, _plain):
            wanted = spelled(text)
            for words in (self._names, self._titles):
                found = [c for c, word in enumerate(words) if word and spelled(word) == wanted]
                if len(found) == 1:
                    return found[0]
                if found:
                    raise ValueError(
                        f"{quoted(text)} could be any of {len(found):,} candidates: "
                        f"{self.listed(found[:_MOST_CITED])}. Give the exact name or id."
                    )
        raise ValueError(f"No candidate is called {quoted(text)}. {self._hint(text)}")

    def _hint(self, text: str) -> str:
        known = {
            _plain(w): c for words in (self._titles, self._names) for c, w in enumerate(words)
        }
        wanted = _plain(text)
        close = [word for word in known if wanted and wanted in word][:_MOST_CITED]
        if close := close or get_close_matches(wanted, filter(None, known)):
            return f"The closest: {self.listed({known[word] for word in close})}."
        return "'abcstruct show' lists the candidates."


def _plain(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split())).casefold()
