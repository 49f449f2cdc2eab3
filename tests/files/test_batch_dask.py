import os

import pytest

from abcstruct import map_files, read, solve

from election_files import SAMPLES, write

distributed = pytest.importorskip("distributed", reason="Dask is not installed")


def test_a_local_dask_cluster(tmp_path):
    for name, text in {**SAMPLES, "z.csv": "A,B\n1,7"}.items():
        write(tmp_path / "study", name, text)
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            # Even without a dashboard, the scheduler would listen for HTTP on every interface.
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
            local_directory=str(tmp_path / "dask"),
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        *good, bad = map_files(
            lambda path: (solve(read(path), 2).score, os.getpid()),
            tmp_path / "study",
            executor=client.get_executor(),
        )
    assert [result.value[0] for result in good] == [3] * len(SAMPLES)
    assert os.getpid() not in {result.value[1] for result in good}
    assert "z.csv, line 2" in str(bad.error)
