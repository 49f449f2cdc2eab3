"""`abcstruct verify`."""

import json
from argparse import Namespace
from dataclasses import replace
from typing import Any

from abcstruct._base.names import Names
from abcstruct._base.text import counted, number_text, printable
from abcstruct._cli import inputs, reading, winners
from abcstruct._cli.many import heading, labelled
from abcstruct._cli.messages import describe, say
from abcstruct._cli.outputs import only_election
from abcstruct._election.rules import Rule
from abcstruct._solving.proof import Proof, fault_of
from abcstruct._solving.rule_ids import with_score


def verify(options: Namespace) -> int:
    reading.check_reading(options)
    rule = None
    if options.rule is not None or options.weights is not None:
        with inputs.blaming_the_call():
            rule = with_score(winners.rule_of(options), "it has no proofs")
    record, lines = _verdict(options, rule)
    if "error" in record:
        say(f"error: {record['error']}")
    if options.json:
        print(json.dumps({"file": options.file, "proof": options.proof, **record}))
    elif lines:
        print("\n".join(map(printable, lines)))
    return 1 if "error" in record else 0


def _verdict(options: Namespace, rule: Rule | None) -> tuple[dict[str, Any], list[str]]:
    """The verdict for a program, and for a person if the proof holds."""
    try:
        proof = Proof.load(options.proof)
    except (OSError, ValueError) as error:
        status = "failed" if isinstance(error, OSError) else "refused"
        return {"status": status, "error": describe(error, None)}, []
    try:
        path = only_election(options.file)
        contents = reading.read_election(path, options)
    except (OSError, ValueError) as error:
        return {"status": "failed", "error": describe(error, options.file)}, []
    for note in reading.notes_on(path, contents, solving=True):
        say(note)
    proof = _renumbered(proof, contents.names)
    fault = fault_of(proof, contents.matrix(), rule, contents.names)
    if fault is None and options.committeesize not in (None, proof.committeesize):
        fault = f"it is about {counted(proof.committeesize, 'seat')}"
    if fault is not None:
        cause = f"{options.proof} is no proof for {path}: {fault}."
        return {"status": "refused", "error": cause}, []
    names, size = Names(contents.names, contents.titles), proof.committeesize
    name = proof.rule or f"Thiele({','.join(map(number_text, proof.weights))})"
    rows = [
        ("Rule", f"{name}, {counted(size, 'seat')}"),
        *winners.winner_rows([proof.committee], size, contents),
        ("Proved", "no committee of this size scores higher; others may tie"),
    ]
    claim = {"rule": name, "committeesize": size, "committee": names.ids(proof.committee)}
    return {"status": "proved", **claim}, [heading(path, contents), *labelled(rows)]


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
