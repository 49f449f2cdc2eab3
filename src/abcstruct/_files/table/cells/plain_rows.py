"""The quick way through a long .xlsx sheet: rows that hold no surprise need no XML parser."""

import re

_LAST_ROW = re.compile(rb'<row r="(\d{1,9})"')
# An error, or a way of writing that the patterns do not know. One rare byte is quicker to miss.
_SURPRISES = ((b"e", b'"e"'), (b"'", b"'e'"), (b":", b":c"), (b"!", b"<!"), (b"?", b"<?"))
_BARE_FORMULA = re.compile(rb"<f\b[^>]*(?:/>|(?<!/)>[^<]*</f>)(?!<v>[^<])")
_CITATION = re.compile(rb"""["']s["'][^>]*>\s*<v[^>]*>\s*(\d+)""")
# No file within the limit on bytes can claim much memory by citing texts of this length.
_SHORT_TEXT = 32


def split(block: bytes, width: int) -> tuple[bytes, bytes, int, bytes]:
    """What precedes the plain rows, these rows, the number of the last, and what follows them.

    Rows are plain if they have values, and only in the first `width` columns.
    """
    start, end = block.find(b"</row>") + 6, block.rfind(b"</row>") + 6
    rows = block[start:end]
    last = _LAST_ROW.match(rows, max(0, rows.rfind(b"<row ")))
    if not (last and width) or any(byte in rows and text in rows for byte, text in _SURPRISES):
        return block, b"", 0, b""
    columns, numbers = _at_most(_letters(width), "A", "Z"), _at_most(last[1].decode(), "0", "9")
    outside = re.compile(rf'<c(?! r="{columns}{numbers}")\b(?![^>]*/>)'.encode())
    is_empty = b"</c>" not in rows[last.start() :]
    if is_empty or outside.search(rows) or (b"f" in rows and _BARE_FORMULA.search(rows)):
        return block, b"", 0, b""
    return block[:start], rows, int(last[1]), block[end:]


def cited(rows: bytes, lengths: list[int], longest: int) -> int:
    """The length of the shared texts that these rows cite, unless all texts are short."""
    if longest <= _SHORT_TEXT:
        return 0
    return sum(map(lengths.__getitem__, map(int, _CITATION.findall(rows))))


def _at_most(bound: str, low: str, high: str) -> str:
    """A pattern for the numbers, or names of columns, up to this one."""
    digit = f"[{low}-{high}]"
    forms = [
        f"{bound[:place]}[{low}-{chr(ord(char) - 1)}]{digit}{{{len(bound) - place - 1}}}"
        for place, char in enumerate(bound)
        if char > low
    ]
    shorter = [f"{digit}{{1,{len(bound) - 1}}}"] if len(bound) > 1 else []
    return f"(?:{'|'.join([*forms, *shorter, bound])})"


def _letters(number: int) -> str:
    return _letters((number - 1) // 26) + chr(ord("A") + (number - 1) % 26) if number else ""


def column_number(letters: str) -> int:
    return sum((ord(char) - 64) * 26**place for place, char in enumerate(letters.upper()[::-1]))
