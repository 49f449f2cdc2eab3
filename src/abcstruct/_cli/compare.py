"""`abcstruct compare`."""

import os
from argparse import Namespace
from functools import cache, partial
from itertools import product

from abcstruct._axioms.properties import PROPERTIES
from abcstruct._base.atomic import atomically
from abcstruct._base.text import counted
from abcstruct._cli import inputs, reading, results, winners
from abcstruct._cli.arguments import WrongCall
from abcstruct._cli.many import Report, heading, report_on_files
from abcstruct._cli.options.reporting import DEFAULT_RULES
from abcstruct._cli.outputs import check_output
from abcstruct._cli.searching import Search, Unproved
from abcstruct._election.matrix import ballots_of
from abcstruct._election.representation import approvals, shares_by_members
from abcstruct._files import formats
from abcstruct._report import comparison, spreadsheet
from abcstruct._report.result import Failure, Result

_NO_SIZE = "give the number of seats with -k"


def compare(options: Namespace) -> int:
    _check(options)
    table: list[spreadsheet.Row] = []

    def collect(path: str, rows: list[spreadsheet.Row]) -> None:
        table.extend({"file": path, **row} for row in rows or [{"status": "failed"}])

    status = report_on_files(_report, options, collect)
    # A table without a single result is not worth the loss of an earlier one.
    if options.csv is not None and any(row["status"] == "solved" for row in table):
        with atomically(options.csv) as file:
            file.write(spreadsheet.as_csv(table, options.property))
    return status


def _check(options: Namespace) -> None:
    reading.check_reading(options)
    for one in _for_each_rule(options).values():
        winners.check_solving(one)
    chosen = (
        inputs.choice("property", name, PROPERTIES) for name in options.property or PROPERTIES
    )
    options.property = list(dict.fromkeys(chosen))
    may_state_size = (
        os.path.isdir(f) or formats.has_ending(f, formats.YAML) for f in options.files
    )
    if not options.committeesize and not all(may_state_size):
        raise WrongCall(_NO_SIZE)
    if options.csv is not None:
        check_output(options.csv, options)
        if _holds_ballots(options.csv, options):
            raise WrongCall(f"--csv names the output, and {options.csv} holds an election")


def _holds_ballots(path: str, options: Namespace) -> bool:
    """`compare --csv *.csv` would take the first election for the output."""
    try:
        if spreadsheet.is_comparison(path):
            return False
        return len(reading.read_election(path, options).names) > 1
    except (OSError, ValueError):
        return False


def _for_each_rule(options: Namespace) -> dict[str, Namespace]:
    """By the name of each rule, the options as `solve` would have them."""
    rules = options.rule or ([] if options.weights else DEFAULT_RULES)
    pairs = [*product(rules, [None]), *product([None], options.weights or ())]
    each = (Namespace(**{**vars(options), "rule": r, "weights": w}) for r, w in pairs)
    return {winners.rule_name(one): one for one in each}


def _report(path: str, options: Namespace) -> Report:
    contents = reading.read_election(path, options)
    sizes = options.committeesize or [contents.committeesize]
    if sizes == [None]:
        raise ValueError(f"The file states no committee size; {_NO_SIZE}.")
    matrix, is_alone = contents.matrix(), options.files == [path]
    notes = reading.notes_on(path, contents, solving=True)
    # Rules often agree, and then one check serves them all.
    check = partial(results.checked, matrix, options=options, is_alone=is_alone)
    verdicts_on = cache(partial(check, properties=options.property))
    found: list[Result | Failure] = []
    for seats, (rule, one) in product(dict.fromkeys(sizes), _for_each_rule(options).items()):
        place = f"{path}: {rule}, {counted(seats, 'seat')}"
        try:
            with Search(contents, one, is_alone) as search:
                search.matrix = matrix
                outcome = search.outcome(seats)
                committee, members = winners.winner_of(outcome), results.members_of(outcome)
        except ValueError as error:
            status = "unproved" if isinstance(error, Unproved) else "failed"
            found.append(Failure(rule, seats, status, str(error)))
            notes.append(f"error: {place}: {error}")
            continue
        shares = shares_by_members(ballots_of(matrix), committee)
        result = Result(
            rule, seats, committee, outcome.score, members, shares, verdicts_on(committee)
        )
        found.append(result)
        notes += results.limit_warning(place, results.open_questions(result), options)
    support = approvals(ballots_of(matrix))
    return Report(
        {"results": [comparison.record(result, contents) for result in found]},
        [heading(path, contents), *comparison.lines(found, contents, support)],
        notes,
        any(isinstance(result, Failure) for result in found),
        [row for r in found if options.csv for row in spreadsheet.rows(r, contents, support)],
    )
