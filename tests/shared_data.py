"""The reference data, which is not part of the repository (see docs/contributing.md)."""

import json
import os
from pathlib import Path

import pytest

FOLDER = Path(os.environ.get("ABCSTRUCT_DATA", Path(__file__).parents[2] / "shared" / "data"))


def data_path(name):
    """The path of a data file. Without it the test skips, or fails where data is required."""
    path = FOLDER / name
    if not path.exists():
        stop = pytest.fail if os.environ.get("ABCSTRUCT_REQUIRE_DATA") else pytest.skip
        stop(f"reference data {name} is absent; set ABCSTRUCT_DATA to its folder")
    return path


def records(name):
    lines = data_path(name).read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]
