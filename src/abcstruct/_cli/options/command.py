"""What describes a command, and the kinds of value that several options take."""

import math
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple


class Command(NamedTuple):
    """`abcstruct NAME` calls the function NAME in the module `_cli/NAME.py`, or in `module`."""

    name: str
    purpose: str
    add_options: Callable[[ArgumentParser], None] | None = None
    examples: tuple[str, ...] = ("",)
    module: str | None = None


def _at_least(least: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not text.isdecimal() or len(text) > 100 or int(text) < least:
            cause = f"expected a whole number, {least} or more, not {text!r}"
            raise ArgumentTypeError(cause)
        return int(text)

    return convert


count, natural = _at_least(1), _at_least(0)


def steps(text: str) -> int | None:
    return None if text.lower() == "none" else natural(text)


def seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return float(text)
    raise ArgumentTypeError(f"expected a number of seconds above 0, not {text!r}")
