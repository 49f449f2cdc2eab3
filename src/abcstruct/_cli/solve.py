"""`abcstruct solve`."""

import os
from argparse import Namespace
from dataclasses import replace

from abcstruct._base.errors import BudgetExceededError
from abcstruct._base.names import Names
from abcstruct._base.text import counted, score_text, score_with_decimal
from abcstruct._cli import reading, winners
from abcstruct._cli.arguments import WrongCall
from abcstruct._cli.explain import Explanation
from abcstruct._cli.many import Report, heading, labelled, report_on_files
from abcstruct._cli.messages import describe
from abcstruct._cli.outputs import check_output, only_election
from abcstruct._cli.searching import Search
from abcstruct._election.matrix import ballots_of
from abcstruct._files import formats
from abcstruct._sequential.rules import sequential_rule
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
        _check_proof_path(options)
    options.json |= options.status
    return report_on_files(_report, options)


def _check_proof_path(options: Namespace) -> None:
    if len(options.files) > 1:
        raise WrongCall("--proof takes one election, as it writes one file")
    if os.path.isdir(options.files[0]):
        options.files = [only_election(options.files[0])]
    # A folder that is missing must not cost the user the winners.
    if os.path.isfile(options.proof):
        check_output(options.proof, options)


def _report(path: str, options: Namespace) -> Report:
    contents = reading.read_election(path, options)
    size = options.committeesize or contents.committeesize
    if size is None:
        raise ValueError(f"The file states no committee size; {_NO_SIZE}.")
    notes = reading.notes_on(path, contents, solving=True)
    rule = winners.rule_name(options)
    names, explanation = Names(contents.names, contents.titles), None
    with Search(contents, options, is_alone=options.files == [path]) as search:
        outcome = search.outcome(size)
        committees = outcome.list_committees() if options.all else [winners.winner_of(outcome)]
        members = _certain_and_possible(outcome, committees if options.all else None)
        if options.explain:
            explanation = Explanation(
                outcome, rule, committees[0], ballots_of(search.matrix), names
            )
    what, advice = search.shortage
    if members is None:
        notes.append(f"warning: {path}: the search for ties ran out of {what}; raise {advice}.")
    if explanation and not explanation.is_whole:
        notes.append(f"warning: {path}: the explanation ran out of {what}; raise {advice}.")
    constraints = dict(zip(("include", "exclude"), search.constraints, strict=True))
    record = {
        **({"status": "solved"} if options.status else {}),
        "rule": rule,
        "committeesize": size,
        **{key: names.ids(each) for key, each in constraints.items() if any(constraints.values())},
        "score": None if outcome.score is None else score_text(outcome.score),
        "committees": list(map(names.ids, committees)),
        "tied": members and members[0] != members[1],
        "certain": members and names.ids(members[0]),
        "possible": members and names.ids(members[1]),
        "backend": outcome.backend,
        "domain": outcome.domain,
    }
    rows = [
        ("Rule", f"{rule}, {counted(size, 'seat')}"),
        *((f"{key.title()}d", names.listed(each)) for key, each in constraints.items() if each),
        *winners.winner_rows(committees, size, contents),
        *([] if outcome.score is None else [("Score", score_with_decimal(outcome.score))]),
        *_tie_rows(rule, members, len(committees), names),
        ("Solved by", outcome.backend + (f" ({outcome.domain})" if outcome.domain else "")),
    ]
    lines = labelled(rows)
    failed = False
    if options.proof is not None:
        try:
            why_not = _save_proof(outcome, committees[0], contents.names, options)
        except (OSError, ValueError) as error:
            why_not, failed = describe(error, None), True
        record["proof"] = None if why_not else options.proof
        lines += labelled([("Proof", "none" if why_not else options.proof)])
        notes += [f"warning: {path}: no proof is written: {why_not}"] if why_not else []
    if explanation and options.json:
        record |= explanation.record()
    elif explanation:
        lines += explanation.lines()
    return Report(record, [heading(path, contents), *lines], notes, failed)


def _save_proof(
    outcome: Outcome, winner: frozenset[int], names: list[str], options: Namespace
) -> str | None:
    """Writes the proof of the winner that is shown, or returns why there is none."""
    if "minimax" in winners.rule_name(options):
        return "Minimax rules have no proofs by prices."
    if outcome.score is None:
        return "a sequential rule has no score to prove; --explain shows its rounds."
    if winners.rule_name(options) == "monroe":
        return "Monroe's rule has no proofs by prices."
    if options.include or options.exclude:
        return "a proof is about all committees, so there is none with --include or --exclude."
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


def _tie_rows(
    rule: str, members: tuple[frozenset[int], frozenset[int]] | None, listed: int, names: Names
) -> list[tuple[str, str]]:
    if (sequential := sequential_rule(rule)) and not sequential.has_ties:
        return [("Ties", "this rule breaks any by the order of the file")]
    if members is None or members[0] == members[1]:
        return [("Ties", "unknown" if members is None else "none")]
    return [
        ("Ties", f"{listed:,} committees" if listed > 1 else "yes; --all lists the committees"),
        ("Certain", names.listed(members[0]) or "nobody"),
        ("Possible", names.listed(members[1])),
    ]
