"""The stand-in for the rules that optimise a score."""

from typing import Any

from abcstruct._base.errors import NoBackendError
from abcstruct._election.rules import as_rule
from abcstruct._integration import report
from abcstruct._integration.call import Call
from abcstruct._integration.safety_net import Answered, SafetyNet
from abcstruct._integration.wrappers import ALGORITHM, Arguments, Plan
from abcstruct._solving.dispatch import first_answer
from abcstruct._task.budget import DEFAULT_BUDGET, Budget
from abcstruct._task.election import Election

# Who solved it, or None for abcvoting's solver, and the winners.
Answer = tuple[str | None, list[frozenset[int]]]


def plan(rule_id: str | None, arguments: Arguments) -> Plan | None:
    """Without a `rule_id`, that is among the arguments."""
    try:
        call = Call(**{"scorefct_id": rule_id} | arguments)
    except TypeError:
        # A parameter of a later abcvoting that we do not know.
        return None
    is_ours = rule_id is not None or _is_thiele_rule(call.scorefct_id)
    if call.algorithm == ALGORITHM:
        call.verify()
        return lambda: _presented(call, *_ours_only(call, is_ours))
    if call.algorithm == "fastest" and is_ours and call.has_whole_size:
        call.verify()
        return lambda: _presented(call, *_ours_first(call))
    return None


def _is_thiele_rule(rule_id: object) -> bool:
    if not str(rule_id).startswith("geom"):
        return rule_id in ("pav", "slav", "cc")
    try:
        as_rule(rule_id)
    except ValueError:
        return False
    return True


def _ours_only(call: Call, is_ours: bool) -> Answer:
    if not is_ours:
        raise NoBackendError(
            f"abcstruct does not compute {call.scorefct_id!r} as a Thiele method. "
            "The choices are: pav, slav, cc, geomX for a number X > 1."
        )
    budget = Budget(DEFAULT_BUDGET)
    return _ours(call, Election(call.profile, call.committeesize, call.scorefct_id, budget))


def _ours_first(call: Call) -> Answer:
    election = Election(call.profile, call.committeesize, call.scorefct_id, Budget(None))
    net = SafetyNet(call, election)
    election.budget.watch = net.watch
    try:
        return _ours(call, election)
    except Answered as answered:
        return None, answered.winners
    except NoBackendError:
        if winners := net.answer(None):
            return None, winners
        raise
    finally:
        # The net and the election refer to each other, and would wait for the garbage collector.
        election.budget.watch = None


def _ours(call: Call, election: Election) -> Answer:
    budget, election.wants_ties = election.budget, not call.takes_any_winner
    return first_answer(election, lambda name, found: (name, call.winners(found, budget.fresh())))


def _presented(call: Call, backend: str | None, winners: list[frozenset[int]]) -> list[Any]:
    committees = report.as_committees(winners)
    report.announce(call.scorefct_id, call.profile, committees, call.resolute, backend)
    return committees
