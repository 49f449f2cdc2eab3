"""HiGHS, set up for small linear programs that are changed and solved again."""

from typing import Any

from abcstruct._task.budget import Budget

# HiGHS pauses this often, so that limits and Ctrl-C take effect.
_PIVOTS_AT_ONCE = 500


def new_program() -> Any:
    """It leaves the number of threads alone, which all of a process's programs must share."""
    import highspy

    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    program.setOptionValue("presolve", "off")
    program.setOptionValue("solver", "simplex")
    program.setOptionValue("simplex_iteration_limit", _PIVOTS_AT_ONCE)
    return program


def solution_of(program: Any, budget: Budget) -> Any:
    """What HiGHS ends with. It need not be optimal, as it only steers."""
    size = program.getNumNz()
    # A program that cycles must end too.
    for _ in range(100 + program.getNumRow()):
        program.run()
        pivots = max(0, program.getInfo().simplex_iteration_count)
        budget.spend(3 + (10 + pivots) * (1000 + size) // 30_000)
        if pivots < _PIVOTS_AT_ONCE:
            break
    return program.getSolution()
