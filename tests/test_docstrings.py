"""Every public function and class has an example, and all examples run."""

import doctest
import inspect

import pytest

import abcstruct
from abcstruct import sampling

PUBLIC = {
    name: getattr(module, name)
    for module in (abcstruct, sampling)
    for name in module.__all__
    if name != "hookimpl"  # pluggy's object
}


@pytest.mark.parametrize("name", PUBLIC)
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    assert ">>>" in PUBLIC[name].__doc__
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for example in doctest.DocTestFinder().find(PUBLIC[name], globs={"abcstruct": abcstruct}):
        assert not runner.run(example).failed


@pytest.mark.parametrize("name", [name for name in PUBLIC if inspect.isclass(PUBLIC[name])])
def test_public_methods_are_described(name):
    own = {
        key: getattr(PUBLIC[name], key)
        for key, value in vars(PUBLIC[name]).items()
        if not key.startswith("_") and hasattr(value, "__get__") and key not in dir(tuple)
    }
    assert [key for key, member in own.items() if not inspect.getdoc(member)] == []
