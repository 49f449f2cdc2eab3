"""A pytest plugin that switches abcstruct on, and fails the run if it never answered."""

import logging
from logging.handlers import BufferingHandler

import pytest

import abcstruct

LOG = BufferingHandler(capacity=10**9)


def answers():
    return sum(record.getMessage().startswith("solved by") for record in LOG.buffer)


def pytest_configure():
    logging.getLogger("abcstruct").addHandler(LOG)
    logging.getLogger("abcstruct").setLevel(logging.INFO)
    abcstruct.install()


def pytest_sessionfinish(session):
    if not answers():
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"abcstruct answered {answers()} calls")
