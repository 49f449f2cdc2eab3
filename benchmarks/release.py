"""This checkout and the last release, each in a process of its own, taking turns on the same jobs.

A job is made by a function of a benchmark module, so both processes build the same input.
"""

import gc
import importlib
import os
import pickle
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from functools import lru_cache
from pathlib import Path

RELEASE = "b446a6f"
ROOT = Path(__file__).parents[1]


@contextmanager
def both_versions():
    """Yields `run(maker, *args, cap)` for this checkout, and the same for the release.

    It gives the seconds and the result of the job, or None after `cap` seconds.
    """
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        archive = subprocess.check_output(["git", "archive", RELEASE, "src"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        yield [_runner(stack, Path(top) / "src") for top in (ROOT, folder)]


def _runner(stack, source):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    environment = os.environ | {"PYTHONPATH": str(source)}
    worker = stack.enter_context(
        subprocess.Popen([sys.executable, __file__], env=environment, **pipes)
    )

    def run(maker, *args, cap=60):
        pickle.dump((maker.__module__, maker.__name__, args, cap), worker.stdin)
        worker.stdin.flush()
        return pickle.load(worker.stdout)

    return run


def _serve():
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    from measuring import warm_up, within

    @lru_cache(maxsize=1)
    def job(module, name, args):
        made = getattr(importlib.import_module(module), name)(*args)
        gc.collect()
        return made

    warm_up()
    while sys.stdin.buffer.peek(1):
        *request, cap = pickle.load(sys.stdin.buffer)
        pickle.dump(within(cap, job(*request)), answers)
        answers.flush()


if __name__ == "__main__":
    _serve()
