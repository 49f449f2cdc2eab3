"""Which categories of a PrefLib file approve. Their names tell, since their order varies."""

from collections.abc import Callable

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.contents import Ballot, Contents, Ranks, listed
from abcstruct._files.limits import Malformed
from abcstruct._files.options import Options, flag, matching


def approving(names: list[str], options: Options, election: Contents) -> Callable[[Ranks], Ballot]:
    """The function from a voter's categories to the ballot. Notes the choice on the election."""
    if options.cut_off.is_given:
        if options.approve:
            raise Malformed("give --approve or a cut-off, not both")
        if names and marks.rejects(names[0]):
            election.doubts.append(
                f"the cut-off approves the first category, which is {quoted(names[0])}; "
                "leave it out, or name the approving categories with --approve"
            )
        election.layout = "PrefLib, with the first categories approved"
        everyone = tuple(range(len(election.names)))
        return lambda ranks: options.cut_off.approved(ranks, everyone)
    places = _named(names, options.approve) if options.approve else _evident(names, election)
    chosen = listed([names[place] for place in places]) if names else "the first"
    election.layout = f"PrefLib, with categories, of which these approve: {chosen}"
    return lambda ranks: tuple(c for place in places if place < len(ranks) for c in ranks[place])


def _named(names: list[str], approve: tuple[str, ...]) -> list[int]:
    places: set[int] = set()
    for pattern in approve:
        found = matching(pattern, [(name,) for name in names])
        if not found:
            known = f"they are {listed(names)}" if names else "they have no names"
            raise Malformed(f"--approve names {quoted(pattern)}, which is no category; {known}")
        places.update(found)
    return sorted(places)


def _evident(names: list[str], election: Contents) -> list[int]:
    if not names:
        return [0]
    open_places = [
        place
        for place, name in enumerate(names)
        if not (marks.rejects(name) or marks.is_vote(name))
    ]
    yes = [place for place, name in enumerate(names) if marks.meaning(name)]
    # An unknown name after a yes is taken to be a lesser one, but a score of 2 is more than 1.
    if yes and all(place > yes[0] and not names[place].isdecimal() for place in open_places):
        return yes
    if not yes and open_places == [0]:
        return [0]
    advice = f"name those of {listed(names)} that approve, as in "
    if marks.rejects(names[0]):
        raise Malformed(f"no category surely approves; {advice}{flag('approve', names[-1])}")
    election.doubts.append(
        f"only the first category was taken to approve; {advice}{flag('approve', names[0])}"
    )
    return [0]
