"""`map_files`: one function on many election files, on any executor."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any

from abcstruct._files import formats, polis

Path = str | os.PathLike[str]

# Excel keeps a lock file beside an open workbook, with "~$" before its name.
_HIDDEN = (".", "~$")


@dataclass(frozen=True)
class FileResult:
    """What the function returned for a file, or else the exception that it raised.

    Attributes
    ----------
    path
        The file, as `map_files` passed it to the function.
    value
        What the function returned, or None if it failed.
    error
        The exception, or None.

    Examples
    --------
    >>> [result] = abcstruct.map_files(abcstruct.read, "missing.csv")
    >>> result.path, result.value, type(result.error).__name__
    ('missing.csv', None, 'FileNotFoundError')
    """

    path: str
    value: Any = None
    error: Exception | None = None


def map_files(
    function: Callable[[str], Any],
    paths: Path | Iterable[Path],
    *,
    executor: Executor | None = None,
) -> Iterator[FileResult]:
    """Calls `function(path)` for each file, and yields a `FileResult` for each, in order.

    A file that fails has its `error` set, and the rest go on.

    Parameters
    ----------
    function
        Takes a file's path.
    paths
        One path or several. A folder stands for the election files in and below it, sorted by
        name.
    executor
        Such as a `ProcessPoolExecutor` or Dask's `client.get_executor()`. All calls are submitted
        when the first result is asked for, and those that have not begun are cancelled if the
        iteration is dropped. The workers must see the files under the same paths. Without an
        executor, each call runs when its turn comes.

    Raises
    ------
    TypeError
        If `function` cannot be called.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("town.csv").write_text("voter,Park,Pool\\nAnn,1,0\\nBo,1,1\\n")
    >>> [len(result.value) for result in abcstruct.map_files(abcstruct.read, ["town.csv"])]
    [2]
    """
    if not callable(function):
        raise TypeError(f"Expected a function of a file's path, not {type(function).__name__}.")
    files = list_files([paths] if isinstance(paths, str | bytes | os.PathLike) else paths)
    if executor is None:
        return (_result(file, partial(function, file.path)) for file in files)
    return _results_on(executor, function, files)


def list_files(paths: Iterable[Path]) -> list[FileResult]:
    """A blank result for each file, and a failed one for each folder that gives none."""
    files: list[FileResult] = []
    for path in map(os.fsdecode, paths):
        files += _files_below(path) if os.path.isdir(path) else [FileResult(path)]
    return files


def _files_below(top: str) -> list[FileResult]:
    files: list[FileResult] = []

    def report(error: OSError) -> None:
        files.append(FileResult(error.filename, error=error))

    for folder, subfolders, names in os.walk(top, onerror=report):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        files += [
            FileResult(os.path.join(folder, name))
            for name in sorted(set(names) - polis.companions(folder, names))
            if formats.has_ending(name, formats.IN_FOLDERS) and not name.startswith(_HIDDEN)
        ]
    cause = f"The folder has no election file ({', '.join(formats.IN_FOLDERS)})."
    return files or [FileResult(top, error=FileNotFoundError(cause))]


def _result(file: FileResult, get: Callable[[], Any]) -> FileResult:
    if file.error is not None:
        return file
    try:
        return FileResult(file.path, get())
    except Exception as error:
        return FileResult(file.path, error=error)


def _results_on(
    executor: Executor, function: Callable[[str], Any], files: list[FileResult]
) -> Iterator[FileResult]:
    # Each entry's value is its future. An executor that has broken down refuses to make one.
    pending: deque[FileResult] = deque()
    try:
        for file in files:
            pending.append(_result(file, partial(executor.submit, function, file.path)))
        while pending:
            yield _result(pending[0], lambda: pending[0].value.result())
            pending.popleft()
    finally:
        for file in pending:
            if file.error is None:
                file.value.cancel()
