import json
from typing import NamedTuple

import pytest

from abcstruct._cli.main import main


class Call(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def records(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def call(capsys, tmp_path, monkeypatch):
    """Runs the command line in this process, in the test's own folder."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return Call(status, *capsys.readouterr())

    return call
