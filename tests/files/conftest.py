import warnings

import pytest

import abcstruct

from election_files import write


@pytest.fixture
def read(tmp_path):
    """Reads a text as a file of this name. A warning that the test does not expect fails it."""

    def read(name, content, **options):
        return abcstruct.read(write(tmp_path, name, content), **options)

    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        yield read
