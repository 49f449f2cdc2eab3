import re
from importlib.metadata import requires
from pathlib import Path


def as_numbers(versions):
    return {name: re.sub(r"(\.0)+$", "", version) for name, version in versions}


def test_the_oldest_environments_pin_every_stated_minimum():
    needed = "\n".join(line for line in requires("abcstruct") if ";" not in line)
    stated = re.findall(r"^([\w-]+).*>=([\d.]+)", needed, re.MULTILINE)
    tox = (Path(__file__).parents[1] / "tox.ini").read_text(encoding="utf-8")
    assert len(stated) == len(needed.splitlines())
    assert as_numbers(re.findall(r" oldest: ([\w-]+)==(\S+)", tox)) == as_numbers(stated)
