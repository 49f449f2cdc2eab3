"""The wrapper around each of abcvoting's functions, which decides who answers a call."""

import functools
import inspect
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from abcstruct._base.errors import logger

ALGORITHM = "abcstruct"
SOLVERS = ("gurobi", "pulp-highs", "pulp-cbc", "mip-cbc", "mip-gurobi", "ortools-cp")
SLOW_SECONDS = 1.0

# All arguments of a call by name, with the defaults.
Arguments = dict[str, Any]
# Computes the result, and prints what abcvoting would.
Plan = Callable[[], Any]
# Raises what abcvoting raises for bad arguments, and gives None for a call that is abcvoting's.
# It does no heavy work, since it is also asked whether a call could have been ours.
StandIn = Callable[[Arguments], Plan | None]


@dataclass
class State:
    is_on: bool = False
    replaces_solvers: bool = False
    has_advised: bool = False


state = State()


def wrapped(
    original: Callable[..., Any], stand_in: StandIn, has_solver: bool
) -> Callable[..., Any]:
    """Under `replace_solvers`, the stand-in sees a named solver as the default algorithm."""
    signature = inspect.signature(original)
    names = tuple(signature.parameters)

    @functools.lru_cache
    def defaults_for(num_args: int, *keywords: str) -> Arguments | None:
        """What a call of this shape leaves out, or None if it is wrong. Binding is slow."""
        try:
            given = signature.bind(*range(num_args), **dict.fromkeys(keywords)).arguments
        except TypeError:
            return None
        left_out = [name for name in names if name not in given]
        # One rule names its default algorithm, which a stand-in could not tell from a choice.
        return {
            name: "fastest" if name == "algorithm" else signature.parameters[name].default
            for name in left_out
        }

    @functools.wraps(original)
    def wrapper(*args: Any, **kwargs: Any) -> Any:
        if not state.is_on or (defaults := defaults_for(len(args), *kwargs)) is None:
            return original(*args, **kwargs)
        arguments = dict(zip(names, args, strict=False), **kwargs, **defaults)
        if has_solver and (solver := arguments.get("algorithm")) in SOLVERS:
            arguments["algorithm"] = "fastest"
            if not state.replaces_solvers:
                run = functools.partial(original, *args, **kwargs)
                return _with_advice(run, solver, lambda: stand_in(arguments))
        plan = stand_in(arguments)
        return original(*args, **kwargs) if plan is None else plan()

    return wrapper


def _with_advice(run: Plan, solver: str, our_plan: Callable[[], Plan | None]) -> Any:
    """Runs a call that names a solver, and tells of `replace_solvers` if that would help."""
    start, trouble = time.monotonic(), None
    try:
        return run()
    except Exception:
        trouble = "failed"
        raise
    finally:
        if trouble is None and (seconds := time.monotonic() - start) > SLOW_SECONDS:
            trouble = f"took {seconds:.1f} s"
        if trouble and not state.has_advised and _exists(our_plan):
            state.has_advised = True
            logger.warning(
                "A call with algorithm=%r %s. abcstruct can answer such calls, exactly and "
                "without a licence: use abcstruct.install(replace_solvers=True), or "
                "--replace-solvers with 'abcstruct run' or 'abcstruct enable'.",
                solver,
                trouble,
            )


def _exists(our_plan: Callable[[], Plan | None]) -> bool:
    try:
        return our_plan() is not None
    except Exception:
        # The arguments are at fault, and we would have refused them too.
        return False
