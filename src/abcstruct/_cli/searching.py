"""A search as the command line runs it: within limits, with a live line, and never in vain."""

import math
import time
from argparse import Namespace
from fractions import Fraction
from types import TracebackType
from typing import Any

from abcstruct._backends.solution import MAX_LISTED
from abcstruct._base.caching import cached_property
from abcstruct._base.errors import BudgetExceededError, TooManyWinnersError
from abcstruct._base.names import Names
from abcstruct._base.text import score_text
from abcstruct._cli import winners
from abcstruct._cli.live import LiveLine
from abcstruct._cli.messages import say
from abcstruct._election.districts import check_voters
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._election.rules import Thiele
from abcstruct._files.contents import Contents
from abcstruct._solving.outcome import Outcome, some_winner
from abcstruct._solving.solve import outcome_of
from abcstruct._task.budget import DEFAULT_BUDGET, Budget, Standing, rounded_text
from abcstruct._task.election import check_constraints


class Unproved(ValueError):
    """A limit ended the search. `standing` has the best committee found."""

    standing: Standing
    # The same for a program.
    record: dict[str, Any]


class Search:
    """As a context, it words in the command line's terms whatever ends the search early."""

    def __init__(self, contents: Contents, options: Namespace, is_alone: bool = True) -> None:
        self._contents, self._options = contents, options
        self._names = Names(contents.names, contents.titles)
        # One limit covers the winner and all questions about it.
        self._deadline = time.monotonic() + (options.time_limit or math.inf)
        self._live = LiveLine(is_alone)
        self._budget: Budget | None = None
        self._proved: Outcome | None = None

    def outcome(self, seats: int, rule: Thiele | str | None = None) -> Outcome:
        """The outcome under this rule, or else under that of the options."""
        options, num_cand = self._options, len(self._contents.names)
        if not 1 <= seats <= num_cand:
            raise ValueError(f"{seats:,} seats cannot be filled from {num_cand:,} candidates.")
        steps = getattr(options, "budget", None if options.time_limit else DEFAULT_BUDGET)
        budget, self._proved = Budget(steps, options.time_limit, self._watch), None
        include, exclude = self.constraints
        check_constraints(include, exclude, seats, num_cand, self._names.listed)
        rule = rule or winners.rule_of(options)
        matrix = self._voter_by_voter() if rule == "greedy-monroe" else self.matrix
        self._proved = outcome_of(matrix, seats, rule, budget, options.backend, include, exclude)
        return self._proved

    @cached_property
    def matrix(self) -> BallotMatrix:
        return self._contents.matrix()

    def _voter_by_voter(self) -> BallotMatrix:
        """For a rule that minds the voters' order, a ballot with a count is that many in a row."""
        contents, ballots = self._contents, ballots_of(self.matrix)
        if not contents.weights_are_counts:
            return self.matrix
        check_voters(ballots, "Greedy Monroe")
        counts = list(map(int, contents.weights or ())) or 1
        return BallotMatrix(
            ballots._replace(ballot_of_voter=ballots.ballot_of_voter.repeat(counts))
        )

    @property
    def constraints(self) -> list[frozenset[int]]:
        """The candidates whom the options include, and those whom they exclude."""
        named = (getattr(self._options, name, ()) for name in ("include", "exclude"))
        return [frozenset(map(self._names.number, words)) for words in named]

    @property
    def shortage(self) -> tuple[str, str]:
        """What has run out, and the way to get more."""
        if time.monotonic() > self._deadline:
            return "time", "--time-limit"
        return "steps", "--budget, or give --budget none"

    def _watch(self, budget: Budget) -> None:
        self._budget, budget.deadline = budget, self._deadline
        self._live.update(lambda: self._progress(budget))

    def _progress(self, budget: Budget) -> str:
        if self._proved is not None:
            return "the winners are proved; looking at ties and rivals"
        _, score, bound = budget.standing()
        if score is None:
            return "counting"
        text = f"best {rounded_text(score)}"
        return text if bound is None else f"{text}, bound {rounded_text(bound)}"

    def __enter__(self) -> "Search":
        return self

    def __exit__(
        self, kind: object, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._live.clear()
        if isinstance(error, KeyboardInterrupt) and self._budget is not None:
            if self._proved is not None or self._budget.standing().committee:
                say(self._best_so_far(self._budget.standing()))
        elif isinstance(error, BudgetExceededError) and not error.committee:
            raise ValueError("The count ran out of time. Raise --time-limit.") from None
        elif isinstance(error, BudgetExceededError):
            what, advice = self.shortage
            now = Standing(error.committee, error.score, error.bound)
            best = self._best_so_far(now)
            unproved = Unproved(f"The search ran out of {what}. {best} Raise {advice}.")
            unproved.standing = now
            unproved.record = self._record(now)
            raise unproved from None
        elif isinstance(error, TooManyWinnersError):
            raise ValueError(
                f"More than {MAX_LISTED:,} committees are tied. Leave out --all to see the "
                "first, and who is in all or some of them."
            ) from None

    def _best_so_far(self, now: Standing) -> str:
        if self._proved is not None:
            # The search that is running may be one for a rival.
            names, score = self._names.listed(some_winner(self._proved)), self._proved.score
            scores = "" if score is None else f" It scores {rounded_text(score)}."
            return f"A proved winner, whose ties are unknown: {names}.{scores}"
        names, score = self._names.listed(now.committee), rounded_text(now.score)
        return f"The best committee found, UNPROVED: {names}. It scores {score}{_distance(now)}."

    def _record(self, now: Standing) -> dict[str, Any]:
        return {
            "status": "unproved",
            "best_committee": self._names.ids(now.committee),
            "best_score": None if now.score is None else score_text(now.score),
            "bound": None if now.bound is None else score_text(now.bound),
        }


def _distance(now: Standing) -> str:
    if now.bound is None:
        return "; this rule has no bound in one number"
    gap = abs(now.bound - now.score)
    share = f" ({float(min(gap / now.score, Fraction(1000))):.2%})" if now.score else ""
    return f", which is {rounded_text(gap)}{share} from the bound of {rounded_text(now.bound)}"
