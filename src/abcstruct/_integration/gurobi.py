"""abcvoting's Gurobi models, for the elections on which their rounding cannot matter.

The models run with gap, feasibility and integrality tolerances of 1e-8, and abcvoting compares
scores to within 1e-7. So the objective that they see is off by at most 1.2e-7 times the sum of
its coefficients. They get merged ballots with whole weights, on which different scores differ by
a known step, and they get them only if that sum is at most `_MOST_STEPS` steps. Errors then stay
below a quarter of a step. Nothing is printed, not even abcvoting's warning about accuracy.
"""

import math
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from abcstruct._base.bits import members
from abcstruct._task.election import Election

_MOST_STEPS = 2_000_000
# The variables, or constraints, that Gurobi's bundled licence allows.
_SMALL_MODEL = 2000
_MODEL_MAKER = "create_custom_gb_model_without_extranous_output"
_WORK_LIMIT_REACHED = re.compile(r"status code[^:]*: 16\b")

_thread = threading.local()


class OutOfWork(Exception):
    """Gurobi reached its limit; with a higher one it may succeed."""


class Model(NamedTuple):
    """A rule id, the election, and a whole weight for each of its distinct ballots."""

    rule_id: str
    election: Election
    weights: list[int]

    def winners(self, limit: int, are_first: bool, work: float) -> list[frozenset[int]]:
        """Up to `limit` winners, each within `work` of Gurobi's deterministic units."""
        from abcvoting import abcrules_gurobi as models

        is_monroe = self.rule_id == "monroe"
        size = (
            sum(self.weights) * self.election.ballots.num_cand if is_monroe else len(self.weights)
        )
        if size > _SMALL_MODEL:
            _check_licence(models)
        options: dict[str, Any] = {
            "profile": self._profile(),
            "committeesize": self.election.seats,
            "resolute": limit == 1,
            "max_num_of_committees": None if limit == 1 else limit,
        }
        if are_first:
            options["lexicographic_tiebreaking"] = True
        with _our_turn(models, work):
            if self.rule_id in ("minimaxav", "adams", "monroe"):
                found = getattr(models, f"_gurobi_{self.rule_id}")(**options)
            elif self.rule_id in ("lexcc", "lexminimaxav"):
                found, _ = getattr(models, f"_gurobi_{self.rule_id}")(**options)
            else:
                found = models._gurobi_thiele_methods(scorefct_id=self.rule_id, **options)
        return [frozenset(map(int, committee)) for committee in found]

    def _profile(self) -> Any:
        from abcvoting.preferences import Profile, Voter

        profile = Profile(self.election.ballots.num_cand)
        for row, weight in zip(self.election.ballots.grid.rows, self.weights, strict=True):
            if self.rule_id in ("lexminimaxav", "monroe"):
                profile.add_voters([list(members(row))] * weight)
            elif weight:
                profile.add_voter(Voter(list(members(row)), weight))
        return profile


def safe_model(rule_id: str, election: Election) -> Model | None:
    """The model, if its tolerances are sure to tell any two different scores apart."""
    ballots, seats = election.ballots, election.seats
    weights = ballots.weights.tolist()
    # Monroe's districts depend on the number of voters.
    unit = 1 if rule_id == "monroe" else math.gcd(*weights) or 1
    weights = [1] * len(weights) if rule_id == "minimaxav" else [w // unit for w in weights]
    total, depth = sum(weights), min(seats, max(1, int(ballots.grid.row_sizes.max())))
    if rule_id == "minimaxav":
        steps = ballots.num_cand
    elif rule_id == "monroe":
        # The model has a variable for each voter and candidate.
        steps = total * ballots.num_cand
    elif rule_id in ("lexcc", "lexminimaxav"):
        steps = total * depth + ballots.num_cand
    elif rule_id == "adams":
        # abcvoting makes a first member worth twice the total weight. That outweighs all later
        # members only if no voter is lighter than half of 1 + 1/2 + ... + 1/depth.
        lightest = depth.bit_length()
        weights = [weight * lightest for weight in weights]
        steps = total * (2 * total * lightest + depth) * math.lcm(*range(1, depth))
    else:
        form = election.scoring.integer_form(ballots, depth)
        assert form is not None
        steps = total * sum(form.worths)
    return Model(rule_id, election, weights) if 0 < steps <= _MOST_STEPS else None


def _check_licence(models: Any) -> None:
    """Raises if the licence refuses large models, without the seconds of building ours."""
    model = getattr(models, _MODEL_MAKER)()
    model.addVars(_SMALL_MODEL + 1)
    model.optimize()


class _Output:
    """abcvoting's `output` as its models see it: silent in a thread that is at our turn."""

    def __init__(self, output: Any) -> None:
        self._output = output

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._output, name)
        is_ours = callable(found) and getattr(_thread, "work", None)
        return (lambda *args, **options: None) if is_ours else found


@contextmanager
def _our_turn(models: Any, work: float) -> Iterator[None]:
    """Limits and silences this thread's models meanwhile. abcvoting has no parameter for that."""
    if not isinstance(models.output, _Output):
        models.output = _Output(models.output)
    make = getattr(models, _MODEL_MAKER)
    if not hasattr(make, "is_abcstruct_hook"):

        def limited() -> Any:
            model = make()
            if getattr(_thread, "work", None):
                model.setParam("WorkLimit", _thread.work)
            return model

        limited.is_abcstruct_hook = True  # type: ignore[attr-defined]
        setattr(models, _MODEL_MAKER, limited)
    _thread.work = work
    try:
        yield
    except RuntimeError as error:
        raise (OutOfWork() if _WORK_LIMIT_REACHED.search(str(error)) else error) from None
    finally:
        _thread.work = None
