"""`abcstruct run`, `enable`, `disable` and `status`."""

import os
import platform
import subprocess
import sys
from argparse import Namespace
from pathlib import Path

from abcstruct._base.text import printable
from abcstruct._cli.arguments import WrongCall
from abcstruct._integration import autoload

_LIBRARIES = ("abcstruct", "abcvoting", "numpy", "scipy", "highspy")


def run(options: Namespace) -> int:
    words = options.script[1:] if options.script[:1] == ["--"] else options.script
    if not words:
        raise WrongCall("name the script to run")
    os.stat(words[0])
    # A new interpreter gives the script its own __main__, tracebacks, signals and exit status.
    command = [sys.executable, "--", *words]
    environment = autoload.environment_with_plugin(options.replace_solvers)
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    return subprocess.call(command, env=environment)


def enable(options: Namespace) -> int:
    path = autoload.enable(options.replace_solvers)
    print(printable(f"Enabled for Python processes that start from now on, by {path}"))
    return 0


def disable(options: Namespace) -> int:
    removed = autoload.disable()
    print("Disabled." if removed else "The plugin was not enabled.")
    return 0


def status(options: Namespace) -> int:
    from importlib.metadata import version

    from abcstruct._plugins.registry import registry

    known = registry()
    files = autoload.pth_files()
    rows = [
        ("Enabled", _enabled_by(files[0]) if files else "no"),
        ("Python", f"{platform.python_version()} ({sys.executable})"),
        ("Versions", ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)),
        ("Plugins", ", ".join(known.plugins) or "none"),
        *(("Failed", f"{name} ({cause})") for name, cause in known.failures.items()),
        ("Domains", ", ".join(known.domains)),
        ("Backends", ", ".join(known.backends)),
    ]
    for label, text in rows:
        print(printable(f"{label + ':':<10}{text}"))
    return 0


def _enabled_by(path: Path) -> str:
    if autoload.pth_is_outdated(path):
        return f"yes, by {path}; run 'abcstruct enable' again to cover every use of properties"
    return f"yes, by {path}" + (", replacing solvers" * autoload.pth_replaces_solvers(path))
