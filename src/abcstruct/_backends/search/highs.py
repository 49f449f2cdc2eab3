"""One question for HiGHS: can a committee give these few ballots the members they need?"""

from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import numpy as np

from abcstruct._base.arrays import Array, product
from abcstruct._task.budget import Budget, OutOfSteps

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


def serve(cells: Array, needs: Array, room: Array, seats: int, budget: Budget) -> Array | None:
    """Counts up to `room` that add up to `seats` and have `cells @ counts >= needs`, or None."""
    import highspy

    budget.spend(_STEPS_PER_CALL)
    solver = highspy.Highs()
    for option, value in _OPTIONS.items():
        solver.setOptionValue(option, value)
    width = len(room)
    solver.addVars(width, np.zeros(width), room.astype(float))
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
    _run(solver, budget)
    status = solver.getModelStatus()
    if status == highspy.HighsModelStatus.kInterrupt:
        raise OutOfSteps
    if status == highspy.HighsModelStatus.kInfeasible:
        return None
    if status != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"HiGHS ended with the status {status.name}")
    counts: Array = np.rint(solver.getSolution().col_value).astype(np.int64)
    is_committee = counts.sum() == seats and ((counts >= 0) & (counts <= room)).all()
    if not (is_committee and (product(cells.astype(np.int64), counts) >= needs).all()):
        raise RuntimeError("the solution from HiGHS fails the check in integers")
    return counts


def _run(solver: Any, budget: Budget) -> None:
    """Runs until the end, the end of the budget, or Ctrl-C.

    HiGHS swallows exceptions from its callbacks. So it runs in a thread of its own, where no
    signal handler can raise one, and is asked to stop.
    """
    is_awaited = True

    def check_in(event: Any) -> None:
        if is_awaited and budget.allows(_STEPS_PER_CHECK_IN):
            budget.spend(_STEPS_PER_CHECK_IN)
        else:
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
