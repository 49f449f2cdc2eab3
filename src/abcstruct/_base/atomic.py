"""Writing a file so that a failure leaves the old one."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO


@contextmanager
def atomically(path: str) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is complete."""
    target = os.path.realpath(path)
    if os.path.exists(target) and not os.path.isfile(target):
        raise ValueError(f"{path} is not an ordinary file, and is not written over.")
    # Unlike tempfile's private files, this one gets the permissions of any new file.
    draft = os.path.join(os.path.dirname(target), f".abcstruct-{secrets.token_hex(8)}.tmp")
    try:
        with open(draft, "xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        if error.filename in (draft, None):
            error.filename = path
        raise
    finally:
        with suppress(OSError):
            os.remove(draft)
