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


def enable() -> Path:
    # The file carries the whole hook, so that it still runs once the package is uninstalled.
    hook = (_HERE / "import_hook.py").read_text(encoding="utf-8")
    path = _site_folders()[0] / _PTH_NAME
    with atomically(str(path)) as file:
        file.write(b"# Written by `abcstruct enable`. Deleting this file disables the plugin.\n")
        file.write(
            f"import sys; exec({hook!a}, {{'__name__': 'abcstruct_import_hook'}})\n".encode()
        )
    return path


def disable() -> list[Path]:
    paths = pth_files()
    for path in paths:
        path.unlink()
    return paths


def environment_with_plugin() -> dict[str, str]:
    """The variables under which a Python process, and those it starts, have the plugin on."""
    search_path = filter(None, [str(_HERE / "startup"), os.environ.get("PYTHONPATH")])
    return {**os.environ, "PYTHONPATH": os.pathsep.join(search_path)}
