"""`abcstruct report`."""

from argparse import Namespace
from contextlib import suppress

from abcstruct._axes.axis import Axis, AxisSearch
from abcstruct._axioms.properties import PROPERTIES
from abcstruct._base.atomic import atomically
from abcstruct._base.errors import BudgetExceededError
from abcstruct._cli import axis, inputs, reading, results, winners
from abcstruct._cli.arguments import WrongCall
from abcstruct._cli.messages import say
from abcstruct._cli.outputs import check_output, only_election
from abcstruct._cli.reproducing import source_of
from abcstruct._cli.searching import Search, Unproved
from abcstruct._domains.detection import detect
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._election.representation import shares_by_members
from abcstruct._files import formats
from abcstruct._files.contents import Contents
from abcstruct._plot.arrangement import Arrangement, along_axis, by_structure
from abcstruct._report.findings import MOST_TIED, Details, Findings
from abcstruct._report.page import page
from abcstruct._report.result import Members, Result
from abcstruct._solving.outcome import Outcome, has_margins, margins_of

_NO_SIZE = "give the number of seats with -k"


def report(options: Namespace) -> int:
    _check(options)
    contents = reading.read_election(options.file, options)
    options.committeesize = options.committeesize or contents.committeesize
    if options.committeesize is None:
        raise ValueError(f"The file states no committee size; {_NO_SIZE}.")
    source, matrix = source_of(options), contents.matrix()
    for note in reading.notes_on(options.file, contents, solving=True):
        say(note)
    result, details = _count(contents, matrix, options)
    findings = Findings(source, contents, matrix, result, details, *_picture(matrix, options))
    text = page(findings)
    with atomically(options.output) as file:
        file.write(text.encode())
    if details.unproved:
        return 1
    parts = results.open_questions(result)
    if any(margin and not margin.is_exact for margin in details.margins or ()):
        parts.append("margins")
    if result.score is None and details.rounds is None:
        parts.append("rounds")
    for note in results.limit_warning(options.file, parts, options):
        say(note)
    return 0


def _check(options: Namespace) -> None:
    check_output(options.output, options)
    inputs.check_ending(options.output, (".html", ".htm"))
    reading.check_reading(options)
    winners.check_solving(options)
    axis.search_of(options)
    options.file = only_election(options.file)
    if options.committeesize is None and not formats.has_ending(options.file, formats.YAML):
        raise WrongCall(_NO_SIZE)


def _count(contents: Contents, matrix: BallotMatrix, options: Namespace) -> tuple[Result, Details]:
    seats = options.committeesize
    try:
        with Search(contents, options) as search:
            search.matrix = matrix
            outcome = search.outcome(seats)
            (committee, members, details), score = _questioned(outcome), outcome.score
    except Unproved as error:
        say(f"error: {options.file}: {error} The report is written, and marked as unproved.")
        committee, score, members = error.standing.committee, error.standing.score, None
        details = Details(unproved=error.standing)
    shares = shares_by_members(ballots_of(matrix), committee)
    verdicts = results.checked(matrix, committee, PROPERTIES, options)
    rule = winners.rule_name(options)
    return Result(rule, seats, committee, score, members, shares, verdicts), details


def _questioned(outcome: Outcome) -> tuple[frozenset[int], Members | None, Details]:
    """The questions share the time limit, so those that are quick go first."""
    details = Details()
    try:
        winner = outcome.committee
    except BudgetExceededError as error:
        winner, details.is_first = error.committee, False
    with suppress(BudgetExceededError):
        details.rounds = outcome.rounds
    members = results.members_of(outcome)
    with suppress(BudgetExceededError):
        details.has_proof = outcome.proof is not None
    if members and members.undecided:
        with suppress(BudgetExceededError):
            details.tied = outcome.list_committees(MOST_TIED + 1)
    if has_margins(outcome):
        margins = margins_of(outcome, winner)
        details.margins, details.nearest = margins.all(), margins.nearest()
    return winner, members, details


def _picture(matrix: BallotMatrix, options: Namespace) -> tuple[Arrangement, Axis | None]:
    structure = detect(matrix)
    # The other domains are slow to find, and hard to tell in plain words.
    has_line = "CI" in structure or "VI" in structure
    if has_line and (arrangement := by_structure(matrix, structure)):
        return arrangement, None
    search = AxisSearch(matrix, *axis.search_of(options), None)
    found = axis.run_live(search, seconds=options.time_limit)
    return along_axis(matrix, found), found
