"""Tables of Python values: a pandas `DataFrame`, and the cells of a workbook."""

import datetime
from collections.abc import Iterator
from itertools import chain
from typing import Any, Protocol, runtime_checkable

from abcstruct._files import limits, marks
from abcstruct._files.messages import check_limit
from abcstruct._files.table.cells import Sheet

_BATCH = 4096


@runtime_checkable
class DataFrame(Protocol):
    """What is needed of a pandas `DataFrame`, which is known by this and never imported."""

    columns: Any
    index: Any
    iloc: Any

    def __len__(self) -> int: ...


def cell_text(value: object) -> str:
    """A value as a CSV file would have it. A collection has a name on each line."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        # Beyond this, the digits of the whole number are not those that the float was made from.
        is_whole = value.is_integer() and abs(value) < 2**53
        return str(int(value)) if is_whole else str(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, datetime.time) and not value.second:
        return value.isoformat("minutes")
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1:
        return "".join(f"{cell_text(item)}\n" for item in value)  # type: ignore[attr-defined]
    return "" if value is None else str(value)


def sheet(frame: DataFrame) -> Sheet:
    check_limit(len(frame), limits.MAX_VOTERS, "ballots")
    # An index without a name that holds mere numbers is left over from sorting or filtering.
    has_index = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    header = _header(frame, has_index)
    rows = enumerate(chain(header, _body(frame, has_index)), 1)
    return Sheet(rows, has_header=bool(header))


def _header(frame: DataFrame, has_index: bool) -> list[list[str]]:
    labels = list(frame.columns)
    if labels == list(range(len(labels))):
        # Such labels name the candidates of a bare matrix. Above text, they say nothing.
        first = next(_body(frame, has_index=False), [])
        if any(marks.meaning(cell) is None for cell in first):
            return []
    rows = []
    for level in range(frame.columns.nlevels):
        is_last = level == frame.columns.nlevels - 1
        corner = [name if is_last else None for name in frame.index.names] if has_index else []
        rows.append(list(map(cell_text, [*corner, *frame.columns.get_level_values(level)])))
    return rows


def _body(frame: DataFrame, has_index: bool) -> Iterator[list[str]]:
    for start in range(0, len(frame), _BATCH):
        part = frame.iloc[start : start + _BATCH]
        values = part.to_numpy(dtype=object, copy=True)
        values[part.isna().to_numpy(dtype=bool)] = None
        for label, cells in zip(part.index, values.tolist(), strict=True):
            labels = label if part.index.nlevels > 1 else [label]
            yield list(map(cell_text, [*labels, *cells] if has_index else cells))
