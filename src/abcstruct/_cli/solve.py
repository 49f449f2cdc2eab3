"""`abcstruct solve`."""

import os
from argparse import Namespace
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from abcstruct._base.errors import BudgetExceededError
from abcstruct._base.text import counted, listed_names, score_text, shortened
from abcstruct._cli import reading, winners
from abcstruct._cli.arguments import WrongCall
from abcstruct._cli.many import Report, heading, labelled, report_on_files
from abcstruct._cli.messages import describe
from abcstruct._cli.searching import Search
from abcstruct._files import formats
from abcstruct._files.contents import Contents
from abcstruct._solving.outcome import Outcome

_NO_SIZE = "give the number of seats with -k"


def solve(options: Namespace) -> int:
    reading.check_reading(options)
    winners.check_solving(options)
    if options.committeesize is None:
        for path in options.files:
            if formats.has_ending(path, ".pb"):
                raise WrongCall(f"{_NO_SIZE}; a Pabulib budget is money, not a committee size")
            if not (formats.has_ending(path, formats.YAML) or os.path.isdir(path)):
                raise WrongCall(_NO_SIZE)
    if options.proof is not None:
        _check_proof_path(options.proof, options.files)
    return report_on_files(_report, options)


def _check_proof_path(output: str, files: list[str]) -> None:
    if len(files) > 1 or os.path.isdir(files[0]):
        raise WrongCall("--proof takes one election, as it writes one file")
    if os.path.exists(output) and os.path.exists(files[0]) and os.path.samefile(files[0], output):
        raise WrongCall("the output is the input file, which is never written over")


def _report(path: str, options: Namespace) -> Report:
    contents = reading.read_election(path, options)
    size = options.committeesize or contents.committeesize
    if size is None:
        raise ValueError(f"The file states no committee size; {_NO_SIZE}.")
    notes = reading.notes_on(path, contents, solving=True)

    def named(candidates: Iterable[int]) -> list[str]:
        return [contents.names[candidate] for candidate in sorted(candidates)]

    is_alone = options.files == [path]
    with Search(contents, options, is_alone) as search:
        outcome = search.outcome(size)
        committees = outcome.list_committees() if options.all else [winners.winner_of(outcome)]
        members = _certain_and_possible(outcome, committees if options.all else None)
    if members is None:
        what, advice = search.shortage
        notes.append(f"warning: {path}: the search for ties ran out of {what}; raise {advice}.")
    record = {
        "rule": winners.rule_name(options),
        "committeesize": size,
        "score": score_text(outcome.score),
        "committees": list(map(named, committees)),
        "tied": members and members[0] != members[1],
        "certain": members and named(members[0]),
        "possible": members and named(members[1]),
        "backend": outcome.backend,
        "domain": outcome.domain,
    }
    lines = _lines(record, contents)
    failed = False
    if options.proof is not None:
        try:
            why_not = _save_proof(outcome, committees[0], contents.names, options)
        except (OSError, ValueError) as error:
            why_not, failed = describe(error, None), True
        record["proof"] = None if why_not else options.proof
        lines += labelled([("Proof", "none" if why_not else options.proof)])
        notes += [f"warning: {path}: no proof is written: {why_not}"] if why_not else []
    return Report(record, [heading(path, contents), *lines], notes, failed)


def _save_proof(
    outcome: Outcome, winner: frozenset[int], names: list[str], options: Namespace
) -> str | None:
    """Writes the proof of the winner that is shown, or returns why there is none."""
    if "minimax" in winners.rule_name(options):
        return "Minimax rules have no proofs by prices."
    try:
        proof = outcome.proof
    except BudgetExceededError:
        return "the search for the first of the tied winners ran out."
    if proof is None:
        return "no prices were found that single out the winners; only the search shows them."
    replace(proof, committee=winner, cand_names=tuple(names)).save(options.proof)
    return None


def _certain_and_possible(
    outcome: Outcome, all_winners: list[frozenset[int]] | None
) -> tuple[frozenset[int], frozenset[int]] | None:
    """None where the winner is proved, but the budget does not reach to its ties."""
    if all_winners:
        return frozenset.intersection(*all_winners), frozenset.union(*all_winners)
    try:
        return outcome.certain, outcome.possible
    except BudgetExceededError:
        return None


def _lines(record: dict[str, Any], contents: Contents) -> list[str]:
    committees = record["committees"]
    rows = [
        ("Rule", f"{record['rule']}, {counted(record['committeesize'], 'seat')}"),
        *_winner_rows(committees, contents),
        ("Score", record["score"]),
    ]
    if not record["tied"]:
        rows.append(("Ties", "unknown" if record["tied"] is None else "none"))
    else:
        count = len(committees)
        rows += [
            ("Ties", f"{count:,} committees" if count > 1 else "yes; --all lists the committees"),
            ("Certain", listed_names(record["certain"]) or "nobody"),
            ("Possible", listed_names(record["possible"])),
        ]
    domain = f" ({record['domain']})" if record["domain"] else ""
    rows.append(("Solved by", record["backend"] + domain))
    return labelled(rows)


def _winner_rows(committees: list[list[str]], contents: Contents) -> list[tuple[str, str]]:
    """A row for each committee; or for each member of the only one, if ids need their titles."""
    if contents.titles and len(committees) == 1:
        title_of = dict(zip(contents.names, contents.titles, strict=True))
        width = max(map(len, committees[0]))
        texts = [f"{n:<{width}}  {shortened(title_of[n], 70)}".rstrip() for n in committees[0]]
    else:
        texts = list(map(listed_names, committees))
    return [("" if place else "Winners", text) for place, text in enumerate(texts)]
