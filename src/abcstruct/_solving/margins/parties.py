"""Margins on party lists. No party's seat affects another's worth, so one swap is the best."""

from abcstruct._base.bits import members
from abcstruct._solving.margins.rivals import Rivals
from abcstruct._task.task import ThieleTask


def settle_parties(rivals: Rivals, task: ThieleTask) -> None:
    counts, sizes, columns = rivals.counts, task.clones.sizes, task.clones.grid.columns

    def next_worth(party: int, seats: int) -> int:
        return sum(task.urgency(ballot, seats) for ballot in members(columns[party]))

    losses = {party: next_worth(party, seats - 1) for party, seats in enumerate(counts) if seats}
    gains = {p: next_worth(p, seats) for p, seats in enumerate(counts) if seats < sizes[p]}
    weakest, strongest = min(losses, key=losses.__getitem__), max(gains, key=gains.__getitem__)
    for party in rivals.open:
        dropped, added = (party, strongest) if counts[party] else (weakest, party)
        rivals.note_change(rivals.swap(dropped, added), losses[dropped] - gains[added])
        rivals.settle(party)
