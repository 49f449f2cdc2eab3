"""The key below an output that has room only for the candidates' ids."""

from collections.abc import Iterable

from abcstruct._files.contents import Contents


def title_lines(election: Contents, candidates: Iterable[int]) -> list[str]:
    """A blank line, and each candidate's id and title once; nothing if there are no titles."""
    names, titles, shown = election.names, election.titles, list(dict.fromkeys(candidates))
    if not titles or not shown:
        return []
    width = max(len(names[candidate]) for candidate in shown)
    return ["", *(f"  {names[c]:<{width}}  {titles[c]}".rstrip() for c in shown)]
