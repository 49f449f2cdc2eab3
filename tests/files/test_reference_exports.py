"""The reference exports and Polis conversations, against their recorded results."""

from fractions import Fraction
from itertools import combinations

from election_files import keywords, read_and_listen
from shared_data import data_path, records


def is_right(profile, record):
    """Whether the names, the voters and, by brute force, PAV's two winners are as recorded."""
    if profile is None or "candidates" not in record:
        return False

    def score(committee):
        utilities = [0, 1, Fraction(3, 2)]
        return sum(v.weight * utilities[len(v.approved & set(committee))] for v in profile)

    best = max(combinations(range(profile.num_cand), 2), key=score)
    found = profile.cand_names + [profile.cand_names[candidate] for candidate in best]
    expected = record["candidates"] + record["winners"]
    if (len(found), len(profile)) != (len(expected), record["voters"]):
        return False
    return str(score(best)) == record["score"] and all(map(str.__contains__, found, expected))


def test_exports():
    for record in records("exports/expected.jsonl"):
        path = data_path("exports") / record["file"]
        profile, said = read_and_listen(path)
        if said:
            assert record.get("or_names", "\0") in said, path.name
        else:
            assert is_right(profile, record), path.name
        if "options" in record:
            profile, said = read_and_listen(path, **keywords(record["options"]))
            assert (is_right(profile, record), said) == (True, ""), path.name


def test_polis_conversations():
    for record in records("polis-expected.jsonl"):
        profile, said = read_and_listen(data_path("polis") / record["file"])
        found = len(profile), profile.num_cand, sum(len(voter.approved) for voter in profile)
        assert (found, said) == ((record["voters"], record["candidates"], record["approvals"]), "")
