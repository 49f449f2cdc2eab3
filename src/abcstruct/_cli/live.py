"""A line on the terminal that shows how a long computation stands."""

import math
import multiprocessing
import shutil
import sys
import time
from collections.abc import Callable

# The seconds before the line appears, and between its updates.
QUIET_SECONDS, _REFRESH_SECONDS = 0.5, 0.2


class LiveLine:
    """As a context, it clears itself. It stays away from pipes and from worker processes."""

    def __init__(self, is_wanted: bool = True) -> None:
        self._start = time.monotonic()
        is_live = is_wanted and sys.stderr.isatty() and multiprocessing.parent_process() is None
        self._next_update = self._start + QUIET_SECONDS if is_live else math.inf
        self._line = ""

    def update(self, text: Callable[[], str]) -> None:
        """Shows the seconds so far and `text()`, which is called only if an update is due."""
        if (now := time.monotonic()) >= self._next_update:
            self._next_update = now + _REFRESH_SECONDS
            self._show(f"{now - self._start:.0f} s: {text()}")

    def clear(self) -> None:
        if self._line:
            self._show("")

    def _show(self, text: str) -> None:
        text = text[: shutil.get_terminal_size().columns - 1]
        print(
            f"\r{text:<{len(self._line)}}", end="" if text else "\r", file=sys.stderr, flush=True
        )
        self._line = text

    def __enter__(self) -> "LiveLine":
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()
