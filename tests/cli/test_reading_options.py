import shlex

import pytest

from doubtful_exports import DOUBTFUL
from election_files import PREFLIB, write
from exports import NAMES, SUMS, as_text


@pytest.mark.parametrize("layout", DOUBTFUL)
def test_the_advice_can_be_pasted_into_the_call(call, tmp_path, layout):
    table, advice = DOUBTFUL[layout]
    write(tmp_path, "a.csv", as_text(table))
    assert advice in call("show", "a.csv").err
    result = call("show", "a.csv", "--json", *shlex.split(advice))
    candidates = result.records[0]["candidates"]
    found = {n: str(c["approvals"]) for c in candidates for n in NAMES if n in c["name"]}
    assert (found, len(candidates), result.err) == (dict(zip(NAMES, SUMS, strict=True)), 4, "")


@pytest.mark.parametrize("command", ["show", "detect", "solve -k 1", "plot -o a.svg"])
def test_every_command_that_reads_takes_the_options(call, tmp_path, command):
    write(tmp_path, "a.csv", "voter,A,B,C\na,good,poor,poor\nb,fair,good,poor\na,poor,poor,good")
    assert call(*command.split(), "a.csv").status == 1
    options = [
        "--approve",
        "good",
        "--approve",
        "fair",
        "--repeats",
        "last",
        "--ignore",
        "C",
        "--column",
        "*",
    ]
    result = call(*command.split(), "a.csv", *options)
    assert (result.status, "warning" in result.err) == (0, False)


def test_weights_change_the_winner(call, tmp_path):
    write(tmp_path, "a.cat", PREFLIB)
    write(tmp_path, "a.dat", "{1,2},3: 1, 2\n3,{1,2}: 4")
    assert "--voter-weights a.dat" in call("solve", "a.cat", "-k", 1).err
    result = call("solve", "a.cat", "-k", 1, "--json", "--voter-weights", "a.dat")
    assert (result.records[0]["score"], result.err) == ("4", "")


def test_a_wrong_choice_is_a_wrong_call(call):
    status, _, err = call("show", "a.csv", "--repeats", "latest")
    assert (status, "invalid choice" in err) == (2, True)
