"""The entry point: runs a command, and turns whatever stops it into a message and a status."""

import importlib
import io
import os
import sys
import warnings

from abcstruct._cli import arguments
from abcstruct._cli.messages import describe, say

_INTERRUPTED, _PIPE_CLOSED = 130, 141


def main(argv: list[str] | None = None) -> int:
    # A name that the terminal cannot show is escaped, and does not end the run.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    options = arguments.parse(sys.argv[1:] if argv is None else argv)
    parser = vars(options).pop("parser")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            module = importlib.import_module(f"abcstruct._cli.{options.module}")
            status: int = getattr(module, options.command)(options)
        sys.stdout.flush()
    except arguments.WrongCall as error:
        parser.error(str(error))
    except KeyboardInterrupt:
        say("interrupted")
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except (OSError, ValueError, MemoryError) as error:
        say(f"error: {describe(error, getattr(options, 'file', None))}")
        return 1
    return status
