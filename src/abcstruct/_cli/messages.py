"""What goes to standard error."""

import sys

from abcstruct._base.text import printable_lines
from abcstruct._files.limits import FileRefused


def say(message: str) -> None:
    print(f"abcstruct: {printable_lines(message)}", file=sys.stderr)


def describe(error: Exception, path: str | None) -> str:
    """One line with the file, if there is one, and the cause."""
    if isinstance(error, FileRefused):
        return error.in_lines
    if isinstance(error, OSError) and error.strerror:
        path, cause = error.filename or path, f"{error.strerror}."
    elif isinstance(error, OSError | ValueError):
        cause = str(error)
    elif isinstance(error, MemoryError):
        cause = "There is not enough memory."
    else:
        cause = f"{type(error).__name__}: {error}"
    return cause if path is None else f"{path}: {cause}"
