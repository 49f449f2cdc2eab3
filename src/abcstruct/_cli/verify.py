"""`abcstruct verify`."""

from argparse import Namespace
from dataclasses import replace
from typing import Any

from abcstruct._base.text import counted, listed_names, number_text, printable
from abcstruct._cli import inputs, reading, winners
from abcstruct._cli.many import heading, labelled
from abcstruct._cli.messages import say
from abcstruct._election.rules import as_rule
from abcstruct._solving.proof import Proof, fault_of


def verify(options: Namespace) -> int:
    reading.check_reading(options)
    rule = None
    if options.rule is not None or options.weights is not None:
        with inputs.blaming_the_call():
            rule = as_rule(winners.rule_of(options))
    try:
        proof = Proof.load(options.proof)
    except ValueError as error:
        say(f"error: {error}")
        return 1
    contents = reading.read_election(options.file, options)
    for note in reading.notes_on(options.file, contents, solving=True):
        say(note)
    proof = _renumbered(proof, contents.names)
    fault = fault_of(proof, contents.matrix(), rule, contents.names)
    if fault is None and options.committeesize not in (None, proof.committeesize):
        fault = f"it is about {counted(proof.committeesize, 'seat')}"
    if fault is not None:
        say(f"error: {options.proof} is no proof for {options.file}: {fault}.")
        return 1
    name = proof.rule or f"Thiele({','.join(map(number_text, proof.weights))})"
    rows = [
        ("Rule", f"{name}, {counted(proof.committeesize, 'seat')}"),
        ("Winners", listed_names(contents.names[member] for member in sorted(proof.committee))),
        ("Proved", "no committee of this size scores higher; others may tie"),
    ]
    print("\n".join(map(printable, [heading(options.file, contents), *labelled(rows)])))
    return 0


def _renumbered(proof: Proof, names: list[str]) -> Proof:
    """The proof with the election's numbers, if it lists the same names in another order."""
    theirs, place = list(proof.cand_names or ()), {name: c for c, name in enumerate(names)}
    if theirs == names or len(place) < len(names) or sorted(theirs) != sorted(names):
        return proof

    def ours(candidates: frozenset[int]) -> frozenset[int]:
        return frozenset(place[theirs[candidate]] for candidate in candidates)

    by_ballot: dict[str, Any] = {
        key: {ours(ballot): number for ballot, number in getattr(proof, key).items()}
        for key in ("support", "prices")
    }
    return replace(proof, committee=ours(proof.committee), cand_names=tuple(names), **by_ballot)
