"""HiGHS on the textbook program of the merged ballots."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp


def merged_program(matrix, size, rule="pav", seconds=np.inf, is_integer=True):
    """A best committee under PAV or CC, or None after `seconds`; or the relaxation's optimum.

    There is a variable for each candidate, and for each ballot and each member that counts.
    """
    width = (matrix.num_cand + 7) // 8
    packed = np.frombuffer(b"".join(b.to_bytes(width, "little") for b in matrix.ballots), np.uint8)
    cells = np.unpackbits(packed.reshape(-1, width), 1, matrix.num_cand, "little")
    approves = sparse.csr_array(cells, dtype=float)
    levels = np.minimum(approves.sum(axis=1), size if rule == "pav" else 1).astype(int)
    ballot = np.arange(len(levels)).repeat(levels)
    level = np.arange(len(ballot)) - (levels.cumsum() - levels)[ballot] + 1
    counted = sparse.csr_array(
        (np.ones(len(ballot)), (ballot, np.arange(len(ballot)))), shape=(len(levels), len(ballot))
    )
    is_candidate = np.arange(matrix.num_cand + len(ballot)) < matrix.num_cand
    result = milp(
        np.append(np.zeros(matrix.num_cand), -np.array(matrix.weights)[ballot] / level),
        constraints=[
            LinearConstraint(sparse.hstack([approves, -counted]), 0),
            LinearConstraint(is_candidate, size, size),
        ],
        integrality=is_candidate & is_integer,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0, "time_limit": seconds},
    )
    if not is_integer:
        return -result.fun
    return (
        frozenset(np.flatnonzero(result.x[is_candidate] > 0.5).tolist())
        if result.success
        else None
    )
