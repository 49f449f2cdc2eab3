"""How a reader refuses a file, and words its advice."""

import re
import shlex
from collections.abc import Iterable, Sequence

from abcstruct._base.text import quoted
from abcstruct._files.limits import MenuEntry

_ENDS_IN_AN_OPTION = re.compile(r"--[a-z-]+(?:[ =](?:'[^']*'|[^\s'])+)?$")


class Malformed(ValueError):
    """Why a file is refused. `load` adds the file's name."""

    def __init__(self, cause: str, line: int | None = None, menu: Sequence[MenuEntry] = ()):
        super().__init__(cause)
        self.line, self.menu = line, menu

    def located(self, path: str) -> str:
        return f"{path}, line {self.line}: {self}" if self.line else f"{path}: {self}"


def check_limit(number: int, limit: int, what: str, line: int | None = None) -> None:
    if number > limit:
        raise Malformed(f"too many {what}: {number:,}, and the limit is {limit:,}", line)


def listed(names: Iterable[str], most: int = 6) -> str:
    """The first few names, as a message cites them."""
    names = list(names)
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + rest


def words(option: str, *values: str) -> list[str]:
    """An option, once for each value, as words of a command."""
    name = "--" + option.replace("_", "-")
    return [w for v in values for w in ([f"{name}={v}"] if v.startswith("-") else [name, v])]


def flag(option: str, *values: str) -> str:
    """An option as a message advises it, ready to be pasted into a shell."""
    return shlex.join(words(option, *values))


def with_full_stop(message: str) -> str:
    """A message as a sentence, unless the stop would be pasted along with an option."""
    return message if _ENDS_IN_AN_OPTION.search(message) else f"{message}."
