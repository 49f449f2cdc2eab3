"""`run`, `enable`, `disable` and `status`, always in a throw-away environment."""

import os
import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

import abcstruct

from election_files import write
from shared_data import data_path

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the environment is made of symlinks")

# The log tells whether abcstruct answered, in the script's own process and in a worker.
SCRIPT = """
import logging, multiprocessing, sys
assert not {"abcstruct", "abcvoting", "numpy"} & set(sys.modules)

def solved_by_us():
    from abcvoting.abcrules import compute_minimaxav
    from abcvoting.preferences import Profile

    messages = []
    logging.getLogger("abcstruct").addFilter(lambda record: messages.append(record.getMessage()))
    logging.getLogger("abcstruct").setLevel(logging.INFO)
    profile = Profile(3)
    profile.add_voters([{0, 1}, {1, 2}])
    assert compute_minimaxav(profile, 1) == [{1}]
    return any(message.startswith("solved by") for message in messages)

if __name__ == "__main__":
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        in_worker = pool.apply_async(solved_by_us)
        print(solved_by_us(), in_worker.get(60))
"""
IS_WRAPPED = "from abcvoting import abcrules as a; print(hasattr(a.compute_lexcc, '__wrapped__'))"


class Environment:
    """A virtual environment with links to our libraries, from which abcstruct can be removed."""

    def __init__(self, folder):
        self.folder = folder
        venv.create(folder / "env", symlinks=True)
        (self.site,) = (folder / "env").glob("lib/python*/site-packages")
        for entry in Path(sysconfig.get_path("purelib")).iterdir():
            if entry.suffix != ".pth" and entry.name not in ("abcstruct", "__pycache__"):
                (self.site / entry.name).symlink_to(entry)
        (self.site / "__pycache__").mkdir()
        (self.site / "abcstruct").symlink_to(Path(abcstruct.__file__).parent)
        write(folder, "study.py", SCRIPT)

    def start(self, *arguments, **variables):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("PYTHON")}
        done = subprocess.run(
            [self.folder / "env/bin/python", *arguments],
            cwd=self.folder,
            env={**inherited, **variables},
            capture_output=True,
            text=True,
        )
        # abcvoting 2.16 starts Gurobi as it is imported, which prints this.
        done.stdout = re.sub(r"Restricted license .*\n", "", done.stdout)
        return done

    def output(self, *arguments, **variables):
        done = self.start(*arguments, **variables)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    def abcstruct(self, *arguments, **variables):
        return self.output("-m", "abcstruct", *arguments, **variables)


@pytest.fixture
def environment(tmp_path):
    return Environment(tmp_path)


def test_enable_and_disable(environment):
    before = set(environment.site.iterdir())
    assert "Enabled:  no" in environment.abcstruct("status")
    for _ in range(2):
        assert str(environment.site) in environment.abcstruct("enable")
    assert len(set(environment.site.iterdir()) - before) == 1
    assert "Enabled:  yes" in environment.abcstruct("status")
    assert environment.output("study.py") == "True True\n"
    assert environment.abcstruct("disable") == "Disabled.\n"
    assert environment.output("-c", IS_WRAPPED) == "False\n"
    assert "not enabled" in environment.abcstruct("disable")
    assert set(environment.site.iterdir()) == before


def test_enabling_imports_nothing_and_leaves_install_working(environment):
    # Python itself loads a codec to read any .pth file.
    write(environment.site, "other.pth", "# nothing")
    modules = "import sys; print(sorted(sys.modules))"
    before = environment.output("-c", modules)
    environment.abcstruct("enable")
    assert environment.output("-c", modules) == before
    switching = f"import abcstruct\nabcstruct.install()\n{IS_WRAPPED}\nabcstruct.uninstall()\n"
    assert environment.output("-c", switching + IS_WRAPPED) == "True\nFalse\n"


def test_python_works_when_the_package_is_gone_or_broken(environment):
    environment.abcstruct("enable")
    (environment.site / "abcstruct").unlink()
    assert environment.output("-c", IS_WRAPPED) == "False\n"
    write(environment.site, "abcstruct/__init__.py", "raise RuntimeError('broken')")
    done = environment.start("-c", IS_WRAPPED)
    assert (done.returncode, done.stdout) == (0, "False\n")
    assert "could not be switched on" in done.stderr


def test_run_covers_workers(environment):
    assert environment.abcstruct("run", "study.py") == "True True\n"


def test_run_changes_nothing_else(environment):
    write(environment.folder, "own/sitecustomize.py", "print('customized')")
    script = "import sys; print(__name__, sys.argv, sys.path); sys.exit(7)"
    write(environment.folder, "sub/show.py", script)
    words = ["sub/show.py", "--help", "--", "-k", "two words"]
    plain = environment.start(*words, PYTHONPATH="own")
    ours = environment.start("-m", "abcstruct", "run", *words, PYTHONPATH="own")
    assert (ours.returncode, ours.stderr) == (7, "")
    assert plain.stdout.startswith("customized\n__main__")
    assert ours.stdout.endswith(plain.stdout)


def test_status_lists_plugins_and_their_failures(call, fresh_registry):
    fresh_registry.register(object(), "idle")
    fresh_registry.failures["broken"] = "ImportError: gone"
    out = call("status").out
    assert "Plugins:  idle\nFailed:   broken (ImportError: gone)\n" in out
    assert sys.executable in out


def test_an_enabled_plugin_stays_on_after_a_reload(environment):
    environment.abcstruct("enable")
    reload = "import importlib, abcvoting.abcrules; importlib.reload(abcvoting.abcrules); "
    assert environment.output("-c", reload + IS_WRAPPED) == "True\n"


@pytest.mark.parametrize("release", ["0.1", "0.2"])
def test_the_enable_file_of_an_earlier_release_still_works(environment, release):
    name = "abcstruct-autoload.pth"
    (environment.site / name).write_bytes((data_path(f"stored-{release}") / name).read_bytes())
    assert environment.output("study.py") == "True True\n"
    assert environment.abcstruct("disable") == "Disabled.\n"


# It imports no rule, and Gurobi cannot start.
CHECKING = """
import gurobipy
def refuse(*_, **__):
    raise gurobipy.GurobiError(10009, "no licence")
gurobipy.Env = gurobipy.Model = refuse
from abcvoting.preferences import Profile
from abcvoting.properties import check_EJR

profile = Profile(3)
profile.add_voters([{0, 1}, {2}])
print(check_EJR(profile, {0, 1}))
try:
    print(check_EJR(profile, {0, 2}, algorithm="gurobi"))
except gurobipy.GurobiError:
    print("Gurobi's")
"""


@pytest.mark.parametrize("switch", ["run", "enable"])
@pytest.mark.parametrize("flags", [[], ["--replace-solvers"]], ids=["plain", "replacing"])
def test_a_script_that_only_checks_properties(environment, switch, flags):
    write(environment.folder, "audit.py", CHECKING)
    if switch == "enable":
        environment.abcstruct("enable", *flags)
    runner = ["-m", "abcstruct", "run", *flags] if switch == "run" else []
    done = environment.start(*runner, "audit.py")
    assert done.stdout.splitlines()[-2:] == ["False", "True" if flags else "Gurobi's"]
    assert ("--replace-solvers" in done.stderr) == (not flags)
