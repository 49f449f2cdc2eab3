"""Checks as the command line runs them: each within the limits, and with a live line."""

from argparse import Namespace
from collections.abc import Callable, Collection
from contextlib import suppress

from abcstruct._axioms.audit import Audit
from abcstruct._axioms.verdict import Verdict
from abcstruct._base.errors import BudgetExceededError
from abcstruct._cli.live import LiveLine
from abcstruct._task.budget import DEFAULT_BUDGET, Budget

# None for a check that reached its limit.
Verdicts = dict[str, Verdict | None]


def verdicts(
    audit: Audit,
    properties: Collection[str],
    options: Namespace,
    is_alone: bool,
    on_interrupt: Callable[[Verdicts], None] = lambda found: None,
) -> Verdicts:
    """On Ctrl-C, `on_interrupt` gets those found so far."""
    steps = getattr(options, "budget", None if options.time_limit else DEFAULT_BUDGET)
    found: Verdicts = {}
    try:
        with LiveLine(is_alone) as live:
            limits = Budget(steps, options.time_limit, lambda now: live.update(now.progress))
            # These two can take longest, and stable priceability settles them.
            for name in sorted(properties, key=("fjr", "core").__contains__):
                verdict = None
                with suppress(BudgetExceededError):
                    verdict = audit.verdict(name, None, limits)
                found[name] = verdict
    except KeyboardInterrupt:
        on_interrupt(found)
        raise
    return {name: found[name] for name in properties}
