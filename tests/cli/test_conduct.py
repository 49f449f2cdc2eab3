"""What holds for every command: statuses, streams, and many files."""

import io
import os
import subprocess
import sys

import pytest

from election_files import EXAMPLE, PABULIB, SAMPLES, write

COMMANDS = ["detect", "axis", "solve", "verify", "show", "sample", "plot", "run"]
COMMANDS += ["compare", "report", "enable", "disable", "status"]
COMMAND = [sys.executable, "-m", "abcstruct"]


def modules_loaded_by(code):
    probe = f"import sys, atexit; atexit.register(lambda: print(*sys.modules)); {code}"
    done = subprocess.run(
        [sys.executable, "-c", probe], capture_output=True, text=True, check=True
    )
    return set(done.stdout.splitlines()[-1].split())


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_examples(call, command):
    status, out, err = call(*command.split(), "--help")
    assert (status, err) == (0, "")
    assert f"examples:\n  abcstruct {command}" in out


def test_nothing_heavy_is_loaded_before_it_is_needed():
    main = "from abcstruct._cli.main import main; main({!r})".format
    heavy = {"abcvoting", "matplotlib", "gurobipy"}
    assert not modules_loaded_by(main(["--help"])) & {*heavy, "numpy"}
    assert not modules_loaded_by("from abcstruct import *") & {*heavy, "scipy", "highspy"}
    assert not modules_loaded_by(main(["solve", str(EXAMPLE), "-k", "3"])) & heavy


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("", 2, "usage"),
        ("frobnicate", 2, "invalid choice"),
        ("solve a.csv", 2, "with -k"),
        ("solve a.pb", 2, "budget is money"),
        ("solve a.csv -k 0", 2, "1 or more"),
        ("solve a.csv -k 1 --rule borda", 2, "The choices are"),
        ("solve a.csv -k 1 --backend magic", 2, "ci-cut"),
        ("solve a.csv -k 1 --weights 1,2", 2, "increase"),
        ("solve a.csv -k 1 --rule borda", 2, "your own with --weights"),
        ("solve a.csv -k 1 --weights 1,2", 2, "such as 1,1/2,1/4"),
        ("solve a.csv -k 1 --weights 1/0", 2, "not a finite number"),
        ("solve a.csv -k 1 --weights 1e999999999", 2, "exponent"),
        ("solve a.csv -k 1 --weights 1 --rule pav", 2, "not allowed with"),
        ("detect a.csv --domain XY", 2, "The choices are"),
        ("detect a.csv --encoding klingon", 2, "Unknown encoding"),
        ("sample XY -n 1 -m 1 -o b.cat", 2, "The choices are"),
        ("sample CI -n 1 -m 1 -o b.doc", 2, ".cat"),
        ("sample CI -n 1 -m 1000000000000 -o b.cat", 2, "too many candidates"),
        ("sample 2PART -n 1 -m 1 -o b.cat", 2, "error"),
        ("plot a.csv -o b.bmp", 2, ".png"),
        ("plot a.csv -o b.png --rule cc", 2, "with -k"),
        ("run", 2, "name the script"),
        ("run b.py", 1, "b.py: No such file"),
        ("detect b.csv", 1, "b.csv: No such file"),
        ("plot b.csv -o b.png", 1, "b.csv: No such file"),
        ("sample CI -n 1 -m 1 -o no/b.cat", 1, "no/b.cat: No such file"),
        ("solve a.csv -k 4", 1, "a.csv: 4 seats cannot be filled from 3"),
        ("solve a.csv -k 1 --backend ci-cover", 1, "does not apply"),
    ],
)
def test_mistakes(call, tmp_path, line, status, cause):
    write(tmp_path, "a.csv", SAMPLES["a.csv"])
    result = call(*line.split())
    assert result[:2] == (status, "")
    assert cause in result.err
    assert [path.name for path in tmp_path.iterdir()] == ["a.csv"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_one_bad_file_does_not_stop_the_rest(call, tmp_path, jobs):
    for name, text in {**SAMPLES, "a.bad.pb": PABULIB + "4;50;9", "notes.txt": "hello"}.items():
        write(tmp_path / "all", name, text)
    result = call("solve", "all", "-k", 2, "--json", "--jobs", jobs)
    assert result.status == 1
    assert [(found["file"], found["score"]) for found in result.records] == [
        (os.path.join("all", name), "3") for name in sorted(SAMPLES)
    ]
    assert "a.bad.pb, line 18: " in result.err
    assert result.err.endswith("1 of 5 files failed\n")


def test_the_progress_bar_is_for_terminals(call, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    plain = call("detect", EXAMPLE, EXAMPLE)
    monkeypatch.setattr(sys, "stderr", Terminal())
    assert call("detect", EXAMPLE, EXAMPLE).out == plain.out
    assert (plain.err, "0/2" in sys.stderr.getvalue()) == ("", True)


@pytest.mark.parametrize("command", ["detect", "solve -k 3", "solve -k 3 --json", "solve -k 9"])
def test_no_control_code_reaches_the_terminal(call, tmp_path, command):
    write(tmp_path, "\x1b[1m.csv", "\x1b[2JA,B\u202e,C\x9b\n1,1,0\n0,1,1\n1,0,1\n")
    _, out, err = call(*command.split(), ".")
    assert "1b[1m.csv" in out + err
    assert (out + err).replace("\n", "").isprintable()


@pytest.mark.parametrize("seed", ["1", "2", "3"])
def test_the_hash_seed_and_the_locale_change_nothing(tmp_path, seed):
    path = write(tmp_path, "a.pb", PABULIB)
    variables = {**os.environ, "PYTHONHASHSEED": seed, "PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*COMMAND, "solve", path, "-k1"], env=variables, capture_output=True)
    assert done.returncode == 0
    assert b"Winners:   1  Caf\\xe9" in done.stdout


def test_a_closed_pipe_is_no_traceback():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "detect", EXAMPLE], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")
