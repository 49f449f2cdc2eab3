import csv
from collections import Counter

import pytest
from abcvoting import fileio
from preflibtools.instances import CategoricalInstance, sanity

import abcstruct
from abcstruct._files import limits
from abcstruct.sampling import sample

from election_files import ballots_of, write


def tally(ballots):
    return Counter(map(frozenset, ballots))


@pytest.mark.parametrize("domain", abcstruct.domain_names())
def test_other_readers_get_the_sample_back(call, domain):
    expected = ballots_of(sample(domain, 25, 7, seed=4))
    for name in ("a.cat", "a.abc.yaml", "a.csv"):
        assert call("sample", domain, "-n", 25, "-m", 7, "--seed", 4, "-o", name) == (0, "", "")
        profile = abcstruct.read(name)
        assert (profile.num_cand, tally(ballots_of(profile))) == (7, tally(expected))
    assert tally(ballots_of(fileio.read_preflib_file("a.cat"))) == tally(expected)
    assert sanity.categories(CategoricalInstance("a.cat")) == []
    assert ballots_of(fileio.read_abcvoting_yaml_file("a.abc.yaml")[0]) == expected
    with open("a.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [{c for c in range(7) if row[str(c)] == "1"} for row in rows] == expected


def test_a_drawn_seed_is_told(call, tmp_path):
    seed = call("sample", "ci", "-n", 9, "-m", 5, "-o", "a.cat").err.split()[-1]
    call("sample", "ci", "-n", 9, "-m", 5, "-o", "b.cat", "--seed", seed)
    assert (tmp_path / "a.cat").read_text() == (tmp_path / "b.cat").read_text()


def test_a_failed_write_leaves_the_old_file(call, tmp_path, monkeypatch):
    old = write(tmp_path, "a.csv", "precious")
    monkeypatch.setattr(limits, "MAX_BYTES", 100)
    assert call("sample", "CI", "-n", 99, "-m", 5, "-o", "a.csv").status == 1
    assert (old.read_text(), list(tmp_path.iterdir())) == ("precious", [old])


def test_noise_is_that_of_the_function_and_is_recorded(call, tmp_path):
    call("sample", "CI", "-n", 50, "-m", 8, "--seed", 4, "--noise", 0.1, "-o", "a.cat")
    expected = ballots_of(sample("CI", 50, 8, seed=4, noise=0.1))
    assert tally(ballots_of(abcstruct.read("a.cat"))) == tally(expected)
    assert "--seed 4 --noise 0.1" in (tmp_path / "a.cat").read_text()
