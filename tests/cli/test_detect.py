import pytest

import abcstruct

from election_files import EXAMPLE, PABULIB, as_table, ballots_of, write
from shared_data import records


def test_reference_profiles(call, tmp_path):
    cases = records("domains.jsonl")[::10]
    for number, case in enumerate(cases):
        write(tmp_path, f"{number:03}.csv", as_table(case["m"], case["ballots"]))
    for found, case in zip(call("detect", ".", "--json").records, cases, strict=True):
        assert set(found["domains"]) - {"DE", "PSP", "PE", "PSC"} == set(case["domains"])


def test_the_order_and_the_reason_are_in_names(call):
    (found,) = call("detect", EXAMPLE, "--json").records
    profile = abcstruct.read(EXAMPLE)
    axis = found["witnesses"]["CI"]["candidate_order"]
    for ballot in ballots_of(profile):
        places = [axis.index(profile.cand_names[c]) for c in ballot]
        assert max(places) - min(places) + 1 == len(places)
    text = call("detect", EXAMPLE).out
    assert f"CI candidate order: {', '.join(axis)}\n" in text
    assert text.split("Not VI")[1].splitlines()[1].split() == (
        " ".join(found["reasons"]["VI"]["candidates"]).split()
    )


@pytest.mark.parametrize("domain", abcstruct.domain_names())
def test_each_domain_can_be_shown(call, tmp_path, domain):
    write(tmp_path, "in.csv", as_table(3, [{0, 1}, {2}] * 20))
    write(tmp_path, "out.csv", as_table(4, [{a, b} for a in range(4) for b in range(a)]))
    arguments = ["detect", "in.csv", "out.csv", "--domain", domain.lower()]
    inside, outside = call(*arguments, "--json").records
    assert (list(inside["witnesses"]), list(outside["reasons"])) == ([domain], [domain])
    text = call(*arguments).out
    assert f"\n{domain} " in text
    assert f"\nNot {domain}: " in text


def test_the_ids_that_are_shown_get_their_titles(call, tmp_path):
    write(tmp_path, "a.pb", PABULIB + "4;50;2,3\n")
    (found,) = call("detect", "a.pb", "--domain", "CI", "--json").records
    titles = {"1": "Café", "2": "Park", "3": "Pool"}
    key = [f"  {name}  {titles[name]}" for name in found["witnesses"]["CI"]["candidate_order"]]
    assert call("detect", "a.pb", "--domain", "CI").out.splitlines()[-3:] == key
    assert call("detect", "a.pb", "--domain", "PART").out.endswith("\n\n  1  Café\n  2  Park\n")
    assert "Pool" not in call("detect", "a.pb", "--domain", "VI").out
