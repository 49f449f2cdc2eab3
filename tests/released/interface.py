"""Prints the public interface, a name or parameter on each line. Each release adds its file:

python tests/released/interface.py > tests/released/VERSION.txt
"""

import contextlib
import inspect
import io
import re

import abcstruct
from abcstruct import sampling
from abcstruct._cli.main import main


def parameters(name, function):
    with contextlib.suppress(TypeError, ValueError):
        for place, each in enumerate(inspect.signature(function).parameters.values()):
            if not each.name.startswith("_"):
                where = "keyword" if each.kind >= each.KEYWORD_ONLY else place
                default = "" if each.default is each.empty else f"={each.default!r}"
                yield f"{name}({each.name}{default}) {where}"


def python_names():
    for module in (abcstruct, sampling):
        for key in module.__all__:
            name, value = f"{module.__name__}.{key}", getattr(module, key)
            yield name
            yield from parameters(name, value)
            if inspect.isclass(value):
                yield from (
                    f"{name} is {base.__name__}"
                    for base in (ValueError, UserWarning)
                    if issubclass(value, base)
                )
                for member in filter(str.isidentifier, vars(value)):
                    if not member.startswith("_"):
                        yield f"{name}.{member}"
                        yield from parameters(f"{name}.{member}", getattr(value, member))
    yield from (f"backend {name}" for name in abcstruct.backend_names())
    yield from (f"domain {name}" for name in abcstruct.domain_names())


def help_text(*command):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        main([*command, "--help"])
    return out.getvalue().partition("examples:")[0]


def flags():
    for command in ["", *re.findall(r"^    (\w+)", help_text(), re.MULTILINE)]:
        found = re.findall(r"(?<![\w-])--?[a-z][\w-]*", help_text(*command.split()))
        yield from (f"$ abcstruct {command} {flag}" for flag in sorted(set(found)))


def interface():
    return [*python_names(), *flags()]


if __name__ == "__main__":
    print(*interface(), sep="\n")
