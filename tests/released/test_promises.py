"""Released programs keep working, and what they stored keeps opening."""

import pickle
import runpy
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import abcstruct
from abcstruct._cli.main import main

from shared_data import data_path

HERE = Path(__file__).parent


@pytest.mark.parametrize("release", sorted(HERE.glob("*.txt")), ids=lambda path: path.stem)
def test_released_names_parameters_and_flags_remain(release):
    now = runpy.run_path(str(HERE / "interface.py"))["interface"]()
    released = release.read_text(encoding="utf-8").splitlines()
    assert [line for line in released if line not in now] == []
    # A new parameter of a released function needs a default.
    required = [line for line in now if "(" in line and "=" not in line]
    assert [
        line for line in required if line.split("(")[0] in released and line not in released
    ] == []


@pytest.mark.parametrize("name", ["sample.cat", "sample.abc.yaml", "sample.csv"])
@pytest.mark.filterwarnings("error")
def test_stored_samples_open_and_are_drawn_again(name, tmp_path):
    stored = data_path("stored-0.1") / name
    assert abcstruct.solve(abcstruct.read(stored), 3).score == Fraction(95, 3)
    main(["sample", "CI", "-n", "30", "-m", "8", "--seed", "1", "-o", str(tmp_path / name)])
    assert (tmp_path / name).read_bytes() == stored.read_bytes()


def test_stored_pickles_open_whole(tmp_path):
    folder = data_path("stored-0.1")
    profile = abcstruct.read(folder / "sample.csv")
    matrix, proof = (
        pickle.loads((folder / f"{n}.pickle").read_bytes()) for n in ("matrix", "proof")
    )
    fresh = abcstruct.BallotMatrix.from_profile(profile)
    assert dict(zip(matrix.ballots, matrix.weights, strict=True)) == dict(
        zip(fresh.ballots, fresh.weights, strict=True)
    )
    assert abcstruct.solve(matrix, 3).score == Fraction(95, 3)
    assert proof.verify(profile)
    assert not proof.verify(profile, "av")
    proof.save(tmp_path / "proof.json")
    assert abcstruct.Proof.load(tmp_path / "proof.json").verify(profile, "pav")


def test_a_stored_pickle_opens_before_the_package_is_imported():
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer).num_voters)"
    stored = (data_path("stored-0.1") / "matrix.pickle").read_bytes()
    assert subprocess.check_output([sys.executable, "-c", code], input=stored).strip() == b"30"


def test_whatever_else_the_first_release_could_pickle_opens():
    stored = pickle.loads((HERE / "others-0.1.pickle").read_bytes())
    matrix = stored["matrix"]
    assert (matrix.weights, matrix.denominator) == ((2, 1, 4, 2 * 10**30), 2)
    assert stored["witness"].verify(matrix)
    assert stored["reason"] == abcstruct.detect(matrix).why_not("VI")
    assert abcstruct.solve(matrix, 2, stored["thiele"]).score == 10**30 + Fraction(13, 4)
    assert abcstruct.solve(matrix, 2, stored["minimax"]).score == 3
    assert stored["result"].error.committee == {1}
