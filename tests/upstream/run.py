"""Runs the tests in the sdist of the installed abcvoting, with the plugin on.

`plugin_on.py` says which of them.
"""

import os
import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path


def main(folder):
    requirement = f"abcvoting=={version('abcvoting')}"
    download = ["download", "-q", "--no-deps", "--no-binary", "abcvoting", "-d", folder]
    subprocess.run([sys.executable, "-m", "pip", *download, requirement], check=True)
    [archive] = folder.glob("abcvoting-*.tar.gz")
    shutil.unpack_archive(archive, folder)
    source = folder / archive.name.removesuffix(".tar.gz")
    # The unpacked package would hide the installed one.
    shutil.rmtree(source / "abcvoting")
    options = ["-q", "-p", "plugin_on", "tests/test_abcrules.py", "tests/test_properties.py"]
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).resolve().parent)}
    command = [sys.executable, "-m", "pytest", *options]
    return subprocess.run(command, cwd=source, env=environment, check=False).returncode


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
