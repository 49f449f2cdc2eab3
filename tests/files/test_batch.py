import multiprocessing
import os
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext
from functools import partial

import pytest

from abcstruct import map_files

from election_files import SAMPLES, pav_score, write

EXECUTORS = {
    "none": nullcontext,
    "threads": partial(ThreadPoolExecutor, 2),
    "processes": partial(ProcessPoolExecutor, 2, multiprocessing.get_context("spawn")),
}


@pytest.mark.parametrize("kind", EXECUTORS)
def test_results_come_in_order_and_errors_stay_with_their_file(tmp_path, kind):
    good = [write(tmp_path, name, text) for name, text in SAMPLES.items()]
    paths = [write(tmp_path, "bad.csv", "A,B\n1,7"), *good, tmp_path / "missing.pb"]
    with EXECUTORS[kind]() as executor:
        results = list(map_files(pav_score, paths, executor=executor))
    assert [result.path for result in results] == list(map(str, paths))
    assert [result.value for result in results] == [None, 3, 3, 3, 3, None]
    assert "bad.csv, line 2" in str(results[0].error)
    assert isinstance(results[-1].error, FileNotFoundError)


def test_folders(tmp_path):
    for name in ("b.CSV", "a.pb", "deep/c.cat", "x.txt", "x.yaml", "._a.pb", ".git/x.csv"):
        write(tmp_path, name, "")
    found = [result.value for result in map_files(os.path.basename, tmp_path)]
    assert found == ["a.pb", "b.CSV", "c.cat"]
    (tmp_path / "empty").mkdir()
    (result,) = map_files(os.path.basename, str(tmp_path / "empty"))
    assert "no election file" in str(result.error)


def test_dropping_the_results_cancels_the_rest():
    begun, go_on = [], threading.Event()

    def task(path):
        begun.append(path)
        return path == "0" or go_on.wait(60)

    with ThreadPoolExecutor(1) as executor:
        results = map_files(task, map(str, range(9)), executor=executor)
        assert next(results).value is True
        results.close()
        go_on.set()
    assert begun in (["0"], ["0", "1"])


def test_an_executor_that_is_down_fails_each_file():
    executor = ThreadPoolExecutor(1)
    executor.shutdown()
    errors = [type(result.error) for result in map_files(len, ["a", "b"], executor=executor)]
    assert errors == [RuntimeError, RuntimeError]
