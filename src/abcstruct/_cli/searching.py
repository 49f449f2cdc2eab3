"""A search as the command line runs it: within limits, with a live line, and never in vain."""

import math
import multiprocessing
import shutil
import sys
import time
from argparse import Namespace
from fractions import Fraction
from types import TracebackType

from abcstruct._backends.solution import MAX_LISTED
from abcstruct._base.errors import BudgetExceededError, TooManyWinnersError
from abcstruct._base.text import listed_names
from abcstruct._cli import winners
from abcstruct._cli.messages import say
from abcstruct._files.contents import Contents
from abcstruct._solving.outcome import Outcome
from abcstruct._solving.solve import outcome_of
from abcstruct._task.budget import DEFAULT_BUDGET, Budget, Standing, rounded_text
from abcstruct._task.election import Election

# The seconds before the live line appears, and between its updates.
QUIET_SECONDS, _REFRESH_SECONDS = 0.5, 0.2


class Search:
    """As a context, it words in the command line's terms whatever ends the search early."""

    def __init__(self, contents: Contents, options: Namespace, is_alone: bool = True) -> None:
        self._contents, self._options = contents, options
        self._start = time.monotonic()
        # One limit covers the winner and all questions about ties.
        self._deadline = self._start + (options.time_limit or math.inf)
        is_live = is_alone and sys.stderr.isatty() and multiprocessing.parent_process() is None
        self._next_update = self._start + QUIET_SECONDS if is_live else math.inf
        self._line = ""
        self._budget: Budget | None = None
        self._is_proved = False

    def outcome(self, seats: int) -> Outcome:
        options, num_cand = self._options, len(self._contents.names)
        if not 1 <= seats <= num_cand:
            raise ValueError(f"{seats:,} seats cannot be filled from {num_cand:,} candidates.")
        steps = getattr(options, "budget", None if options.time_limit else DEFAULT_BUDGET)
        budget = Budget(steps, options.time_limit, self._watch)
        election = Election(self._contents.matrix(), seats, winners.rule_of(options), budget)
        outcome = outcome_of(election, options.backend)
        self._is_proved = True
        return outcome

    @property
    def shortage(self) -> tuple[str, str]:
        """What has run out, and the way to get more."""
        if time.monotonic() > self._deadline:
            return "time", "--time-limit"
        return "steps", "--budget, or give --budget none"

    def _watch(self, budget: Budget) -> None:
        self._budget, budget.deadline = budget, self._deadline
        if (now := time.monotonic()) >= self._next_update:
            self._next_update = now + _REFRESH_SECONDS
            _, score, bound = budget.standing()
            text = f"best {rounded_text(score)}"
            if self._is_proved:
                text += ", proved; looking for ties"
            elif bound is not None:
                text += f", bound {rounded_text(bound)}"
            self._show(f"{now - self._start:.0f} s: {text}")

    def _show(self, text: str) -> None:
        text = text[: shutil.get_terminal_size().columns - 1]
        print(
            f"\r{text:<{len(self._line)}}", end="" if text else "\r", file=sys.stderr, flush=True
        )
        self._line = text

    def __enter__(self) -> "Search":
        return self

    def __exit__(
        self, kind: object, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if self._line:
            self._show("")
        if isinstance(error, KeyboardInterrupt) and self._budget is not None:
            say(self._best_so_far(self._budget.standing()))
        elif isinstance(error, BudgetExceededError):
            what, advice = self.shortage
            best = self._best_so_far(Standing(error.committee, error.score, error.bound))
            raise ValueError(f"The search ran out of {what}. {best} Raise {advice}.") from None
        elif isinstance(error, TooManyWinnersError):
            raise ValueError(
                f"More than {MAX_LISTED:,} committees are tied. Leave out --all to see the "
                "first, and who is in all or some of them."
            ) from None

    def _best_so_far(self, now: Standing) -> str:
        names = listed_names(self._contents.names[member] for member in sorted(now.committee))
        score = rounded_text(now.score)
        if self._is_proved:
            return f"A proved winner, whose ties are unknown: {names}. It scores {score}."
        return f"The best committee found, UNPROVED: {names}. It scores {score}{_distance(now)}."


def _distance(now: Standing) -> str:
    if now.bound is None:
        return "; this rule has no bound in one number"
    gap = abs(now.bound - now.score)
    share = f" ({float(min(gap / now.score, Fraction(1000))):.2%})" if now.score else ""
    return f", which is {rounded_text(gap)}{share} from the bound of {rounded_text(now.bound)}"
