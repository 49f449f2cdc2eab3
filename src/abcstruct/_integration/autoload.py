"""Switching the plugin on without a call to `install`: for an environment, or for one script."""

import os
import site
import sysconfig
from pathlib import Path

from abcstruct._base.atomic import atomically

_PTH_NAME = "abcstruct-autoload.pth"
_HERE = Path(os.path.abspath(__file__)).parent


def _site_folders() -> list[Path]:
    """Where a .pth file can go; first the place that the package was installed to."""
    folders = [Path(sysconfig.get_path("purelib"))]
    if site.ENABLE_USER_SITE:
        user = Path(site.getusersitepackages())
        folders.insert(0 if user in _HERE.parents else 1, user)
    return folders


def pth_files() -> list[Path]:
    """The files that keep the plugin enabled in this environment."""
    return [folder / _PTH_NAME for folder in _site_folders() if (folder / _PTH_NAME).exists()]


def pth_replaces_solvers(path: Path) -> bool:
    return b"'REPLACES_SOLVERS': True" in path.read_bytes()


def pth_is_outdated(path: Path) -> bool:
    """Whether the file's hook misses a script that imports only `abcvoting.properties`."""
    return b"abcvoting.properties" not in path.read_bytes()


def enable(replace_solvers: bool) -> Path:
    # The file carries the whole hook, so that it still runs once the package is uninstalled.
    hook = (_HERE / "import_hook.py").read_text(encoding="utf-8")
    names = {"__name__": "abcstruct_import_hook", "REPLACES_SOLVERS": replace_solvers}
    path = _site_folders()[0] / _PTH_NAME
    with atomically(str(path)) as file:
        file.write(b"# Written by `abcstruct enable`. Deleting this file disables the plugin.\n")
        file.write(f"import sys; exec({hook!a}, {names})\n".encode())
    return path


def disable() -> list[Path]:
    paths = pth_files()
    for path in paths:
        path.unlink()
    return paths


def environment_with_plugin(replace_solvers: bool) -> dict[str, str]:
    """The variables under which a Python process, and those it starts, have the plugin on."""
    search_path = filter(None, [str(_HERE / "startup"), os.environ.get("PYTHONPATH")])
    replacing = {"_ABCSTRUCT_REPLACE_SOLVERS": "1"} if replace_solvers else {}
    return {**os.environ, **replacing, "PYTHONPATH": os.pathsep.join(search_path)}
