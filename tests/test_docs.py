"""Runs the code blocks of each page in order, in a folder with a copy of the examples."""

import doctest
import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from shared_data import data_path

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def check_console(block):
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        printed = subprocess.check_output(command, shell=True, text=True)
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), printed


def run_blocks(page):
    # abcvoting 2.16 starts Gurobi as it is imported, which prints a line on its licence.
    importlib.import_module("abcvoting.abcrules")
    names = {}
    text = page.read_text(encoding="utf-8")
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if language == "python":
            exec(block, names)
        elif language == "pycon":
            session = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert (
                not doctest.DocTestRunner(optionflags=FLAGS).run(session, clear_globs=False).failed
            )
            names = session.globs
        elif language == "console":
            check_console(block)
        else:
            # The README's shell lines install the package; CI runs the one for the tests.
            assert language == "text" or (language, page.name) == ("sh", "README.md")


@each_page
def test_code_blocks_run(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for name in re.findall(r"^\$ .* (poland_\S+\.pb)", page.read_text("utf-8"), re.MULTILINE):
        shutil.copy(data_path("pabulib") / name, tmp_path)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command = [sys.executable, __file__, page]
    result = subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout + result.stderr


@each_page
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", line).lower().replace(" ", "-") for line in headings]
            assert anchor in slugs, f"{target}#{anchor}"


if __name__ == "__main__":
    run_blocks(Path(sys.argv[1]))
