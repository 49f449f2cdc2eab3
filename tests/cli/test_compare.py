import csv
import random
from fractions import Fraction

import pandas as pd
import pytest
from abcvoting import abcrules, properties

import abcstruct

from election_files import EXAMPLE, PABULIB, SAMPLES, YAML, as_table, write
from oracles import brute_force

# Six voters want A and B, and four want C and D.
CAMPS = as_table(4, [{0, 1}] * 6 + [{2, 3}] * 3 + [{2}])
FORMULAS = ["=1+1", "+1", "-2+3", "@SUM(A1)", "a;=1+1", "\uff1d1", "'=1"]


def random_table(seed, num_voters=12, num_cand=6):
    rng = random.Random(seed)
    ballots = (rng.sample(range(num_cand), rng.randint(0, 3)) for _ in range(num_voters))
    return as_table(num_cand, list(ballots))


def rule_options(*rules):
    return [f"--rule={rule}" for rule in rules]


def test_the_table(call, tmp_path):
    write(tmp_path, "a.csv", CAMPS.replace("c0,c1,c2,c3", "A,B,C,D"))
    result = call("compare", "a.csv", "-k", 2, *rule_options("av", "pav"), "--property", "JR")
    assert (result.status, result.err) == (0, "")
    assert result.out.splitlines() == [
        "a.csv: 10 voters, 4 candidates",
        "",
        "2 seats             Approvals  av     pav",
        "  A                         6  x      x?",
        "  B                         6  x      ?",
        "  C                         4  .      x",
        "Ties                           none   yes",
        "Score                          12     10",
        "Voters represented             60.0%  100%",
        "jr                             yes    yes",
        "",
        "x elected, x? elected in a tie, ? not elected in a tie",
    ]


@pytest.mark.parametrize("seed", range(8))
def test_against_brute_force(call, tmp_path, seed):
    profile = abcstruct.read(write(tmp_path, "a.csv", random_table(seed)))
    rules = ["av", "pav", "cc", "minimaxav"]
    line = ["compare", "a.csv", "-k", 2, "-k", 3, *rule_options(*rules), "--json"]
    found = call(*line).records[0]["results"]
    assert [(r["committeesize"], r["rule"]) for r in found] == [
        (k, r) for k in (2, 3) for r in rules
    ]

    def named(candidates):
        return [profile.cand_names[candidate] for candidate in sorted(candidates)]

    for result in found:
        score, winners = brute_force(result["rule"], profile, result["committeesize"])
        first = winners[0]
        assert (Fraction(result["score"]), result["committee"]) == (score, named(first))
        assert result["tied"] == (len(winners) > 1)
        assert result["certain"] == named(frozenset.intersection(*winners))
        assert result["possible"] == named(frozenset.union(*winners))
        assert result["represented"] == sum(bool(v.approved & first) for v in profile) / 12
        for name in ("pareto", "ejr", "core"):
            expected = properties.check(name, profile, first, algorithm="brute-force")
            assert result["properties"][name] == expected


@pytest.mark.parametrize("seed", range(4))
def test_the_default_rules_against_abcvoting(call, tmp_path, seed):
    profile = abcstruct.read(write(tmp_path, "a.csv", random_table(seed)))
    found = call("compare", "a.csv", "-k", 3, "--json").records[0]["results"]
    assert [result["rule"] for result in found] == ["av", "pav", "seqphragmen", "equal-shares"]
    for result in found[2:]:
        settings = {"algorithm": "standard-fractions"}
        (first,) = abcrules.compute(result["rule"], profile, 3, resolute=True, **settings)
        winners = abcrules.compute(result["rule"], profile, 3, resolute=False, **settings)
        assert result["committee"] == [f"c{c}" for c in sorted(first)]
        assert result["possible"] == [f"c{c}" for c in sorted(set().union(*winners))]
        assert result["score"] is None


def test_a_rule_may_elect_nobody(call, tmp_path):
    write(tmp_path, "a.csv", CAMPS)
    line = ["compare", "a.csv", "-k", 1, *rule_options("equal-shares-without-completion", "av")]
    (empty, _) = call(*line, "--json").records[0]["results"]
    assert (empty["committee"], empty["represented"], empty["properties"]) == ([], 0, {})
    assert call(*line, "--property=jr").out.splitlines()[-3].split() == ["jr", "-", "yes"]


def test_own_weights_and_repeats(call):
    line = ["compare", EXAMPLE, "-k", 3, "-k", 3, *rule_options("CC", "cc"), "--weights", "1,0"]
    first, second = call(*line, "--json").records[0]["results"]
    assert (first.pop("rule"), second.pop("rule")) == ("cc", "Thiele(1,0)")
    assert first == second


def test_titles_are_shown_and_json_keeps_ids(call, tmp_path):
    write(tmp_path, "a.pb", PABULIB)
    line = ["compare", "a.pb", "-k", 2, "--rule", "av"]
    assert "  2 Park  " in call(*line).out
    assert call(*line, "--json").records[0]["results"][0]["committee"] == ["1", "2"]


def test_columns_line_up_behind_wide_letters_and_control_codes(call, tmp_path):
    write(tmp_path, "a.csv", "公园,\x1b[2J,Pool\n1,1,1\n")
    out = call("compare", "a.csv", "-k", 3, "--rule", "av").out
    assert len({line.replace("公园", "wide").index("1  x") for line in out.split("\n")[3:6]}) == 1
    assert out.replace("\n", "").isprintable()


def test_a_wide_tie_is_counted(call, tmp_path):
    write(tmp_path, "a.csv", as_table(50, [range(50), range(40)]))
    assert "(38 more in a tie)" in call("compare", "a.csv", "-k", 2, "--rule", "pav").out


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_csv_of_many_files(call, tmp_path, jobs):
    for name, text in {**SAMPLES, "bad.pb": "META"}.items():
        write(tmp_path / "all", name, text)
    line = ["compare", "all", "-k", 1, "-k", 2, *rule_options("av", "cc"), "--jobs", jobs]
    assert call(*line, "--csv", "out.csv").status == 1
    table = pd.read_csv("out.csv")
    assert list(table[table.status == "failed"].file) == ["all/bad.pb"]
    solved = table[table.status == "solved"]
    assert len(solved) == len(SAMPLES) * 2 * 2 * 3
    sizes = solved.groupby(["file", "rule", "committeesize"]).elected.sum()
    assert list(sizes) == [1, 2] * 2 * len(SAMPLES)
    pool = solved[(solved.title == "Pool") & (solved.committeesize == 2)].set_index("rule")
    assert pool.elected.to_dict() == {"av": False, "cc": True}
    assert pool.represented.to_dict() == {"av": pytest.approx(2 / 3), "cc": 1}
    assert (list(pool.candidate), list(pool.approvals), list(pool.score)) == (
        ["3", "3"],
        [1, 1],
        [4, 3],
    )


def test_no_text_in_the_csv_is_a_formula(call, tmp_path):
    projects = "".join(f'{number};1;"{title}"\n' for number, title in enumerate(FORMULAS))
    head = "META\nkey;value\nPROJECTS\nproject_id;cost;name\n"
    write(tmp_path, "=a.pb", f"{head}{projects}=2+2;1;Café\nVOTES\nvoter_id;vote\n1;0,1\n")
    assert call("compare", "=a.pb", "-k", 2, "--rule", "pav", "--csv", "out.csv").status == 0
    text = (tmp_path / "out.csv").read_bytes().decode("utf-8-sig")
    for delimiter in ",;":
        cells = [
            cell for row in csv.reader(text.splitlines(), delimiter=delimiter) for cell in row
        ]
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@\uff1d"))]
    table = pd.read_csv("out.csv")
    assert (table.file[0], list(table.candidate)[-1]) == ("'=a.pb", "'=2+2")
    assert list(table.title.str.replace(r"(^|;)'", r"\1", regex=True)) == [*FORMULAS, "Café"]
    assert set(table.score) == {1.5}


def test_one_rule_or_size_that_fails_leaves_the_others(call, tmp_path):
    write(tmp_path, "a.csv", "weight,A,B\n1.5,1,0\n1,0,1\n")
    line = ["compare", "a.csv", "-k", 1, "-k", 3, *rule_options("lexminimaxav", "pav")]
    result = call(*line, "--json")
    statuses = [found["status"] for found in result.records[0]["results"]]
    assert (result.status, statuses) == (1, ["failed", "solved", "failed", "failed"])
    assert "a.csv: lexminimaxav, 1 seat: lex-MAV is only defined for unit weights" in result.err
    assert "3 seats cannot be filled from 2" in result.err
    assert "60.0%" in call(*line).out


def test_a_search_at_its_limit_elects_nobody(call, tmp_path):
    rng = random.Random(0)
    write(tmp_path, "a.csv", as_table(60, [rng.sample(range(60), 18) for _ in range(300)]))
    result = call(
        "compare", "a.csv", "-k", 15, *rule_options("pav", "av"), "--budget", 0, "--json"
    )
    unproved, solved = result.records[0]["results"]
    assert (result.status, unproved["status"], "committee" in unproved) == (1, "unproved", False)
    assert "UNPROVED" in result.err
    unknown = [name for name, holds in solved["properties"].items() if holds is None]
    assert unknown
    assert f"a limit left these open: {', '.join(unknown)}; raise --budget" in result.err


def test_a_file_may_state_its_size(call, tmp_path):
    write(tmp_path, "a.abc.yaml", YAML + "committeesize: 2\n")
    (found,) = call("compare", "a.abc.yaml", "--rule", "pav", "--json").records[0]["results"]
    assert found["committeesize"] == 2


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("a.csv", 2, "with -k"),
        ("a.csv -k 1 --rule pav --rule borda", 2, "The choices are"),
        ("a.csv -k 1 --weights 1,2", 2, "increase"),
        ("a.csv -k 1 --property fair", 2, "The choices are"),
        ("a.csv -k 1 --csv ./a.csv", 2, "never written over"),
        (". -k 1 --csv a.csv", 2, "never written over"),
        ("a.csv -k 1 --csv .", 2, "not an ordinary file"),
        ("a.csv -k 1 --csv no/b.csv", 1, "no/b.csv: No such file"),
        ("b.csv -k 1 --csv old.csv", 1, "b.csv: No such file"),
    ],
)
def test_mistakes_change_no_file(call, tmp_path, line, status, cause):
    before = {write(tmp_path, "a.csv", CAMPS): CAMPS, write(tmp_path, "old.csv", "old"): "old"}
    result = call("compare", *line.split())
    assert result[:2] == (status, "")
    assert cause in result.err
    assert {path: path.read_text() for path in tmp_path.iterdir()} == before


def test_csv_typed_as_a_flag_does_not_replace_an_election(call, tmp_path):
    ballots = "Ann,Bob\n1,0\n1,1\n"
    for name in "first.csv", "second.csv":
        (tmp_path / name).write_text(ballots)
    result = call("compare", "-k", 1, "--csv", "first.csv", "second.csv")
    assert (result.status, (tmp_path / "first.csv").read_text()) == (2, ballots)
    assert "holds an election" in result.err
    for _ in range(2):
        assert call("compare", "-k", 1, "--csv", "table.csv", "second.csv").status == 0
