"""HiGHS, set up for small linear programs that are changed and solved again."""

from typing import Any


def new_program() -> Any:
    """It leaves the number of threads alone, which all of a process's programs must share."""
    import highspy

    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    program.setOptionValue("presolve", "off")
    program.setOptionValue("solver", "simplex")
    return program
