"""One question for HiGHS: can a committee give these few ballots the members they need?"""

import time
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._task.budget import Budget

# What a call, and each of the solver's regular check-ins, count for in steps.
_STEPS_PER_CALL = 50
_STEPS_PER_CHECK_IN = 20
# Local search has already failed to find a committee, so the effort goes into the proof.
_OPTIONS = {
    "output_flag": False,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
    "mip_detect_symmetry": False,
    "mip_allow_restart": False,
    "presolve": "off",
    "threads": 1,
}


class Interrupted(Exception):
    """The turn ended before HiGHS had an answer."""


class Turn:
    """Some steps of a budget, which are paid for in advance."""

    def __init__(self, budget: Budget, steps: int) -> None:
        budget.spend(steps)
        self.left, self.deadline = steps, budget.deadline


def serve(cells: Array, needs: Array, seats: int, turn: Turn) -> Array | None:
    """A committee of `seats` with `cells @ committee >= needs`, or None."""
    import highspy

    turn.left -= _STEPS_PER_CALL
    solver = highspy.Highs()
    for option, value in _OPTIONS.items():
        solver.setOptionValue(option, value)
    width = cells.shape[1]
    solver.addVars(width, np.zeros(width), np.ones(width))
    solver.changeColsIntegrality(width, np.arange(width), np.ones(width, np.uint8))
    rows, columns = np.vstack([cells, np.ones(width)]).nonzero()
    solver.addRows(
        len(needs) + 1,
        np.append(needs, seats).astype(float),
        np.append(np.full(len(needs), np.inf), seats),
        len(columns),
        rows.searchsorted(np.arange(len(needs) + 1)),
        columns,
        np.ones(len(columns)),
    )
    _run(solver, turn)
    status = solver.getModelStatus()
    if status == highspy.HighsModelStatus.kInterrupt:
        raise Interrupted
    if status == highspy.HighsModelStatus.kInfeasible:
        return None
    if status != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"HiGHS ended with the status {status.name}")
    committee: Array = np.array(solver.getSolution().col_value) > 0.5
    if committee.sum() != seats or (cells[:, committee].sum(axis=1) < needs).any():
        raise RuntimeError("the solution from HiGHS fails the check in integers")
    return committee


def _run(solver: Any, turn: Turn) -> None:
    """Runs until the end, the end of the turn, or Ctrl-C.

    HiGHS swallows exceptions from its callbacks. So it runs in a thread of its own, where no
    signal handler can raise one, and is asked to stop.
    """
    is_awaited = True

    def check_in(event: Any) -> None:
        turn.left -= _STEPS_PER_CHECK_IN
        if not is_awaited or turn.left < 0 or time.monotonic() > turn.deadline:
            event.data_in.user_interrupt = True

    solver.cbMipInterrupt.subscribe(check_in)
    with ThreadPoolExecutor(1) as pool:
        try:
            running = pool.submit(solver.run)
            # On Windows, Ctrl-C does not end a wait that has no timeout.
            while wait([running], timeout=0.1).not_done:
                pass
            running.result()
        finally:
            is_awaited = False
