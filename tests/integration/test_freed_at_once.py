"""A simulation makes many calls, so one should leave nothing for the garbage collector."""

import gc

import pytest
from abcvoting import abcrules

import abcstruct
from abcstruct._task.election import Election

from profiles import make_profile


@pytest.mark.parametrize("rule", ["pav", "minimaxav"])
def test_the_default_call_frees_its_election(rule):
    def elections():
        return sum(type(each) is Election for each in gc.get_objects())

    profile = make_profile(5, [{0, 1}, {1, 2}, {2, 3}, {3, 4}])
    gc.disable()
    try:
        before = elections()
        with abcstruct.installed():
            abcrules.compute(rule, profile, 2)
        assert elections() == before
    finally:
        gc.enable()
