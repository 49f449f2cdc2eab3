"""The reference tables with several questions or a bad cell, against their recorded results."""

import json
from fractions import Fraction
from itertools import combinations

from abcstruct._cli.main import main

from election_files import keywords, read_and_listen
from shared_data import data_path, records


def is_right(profile, record):
    """Whether the names and, by brute force, PAV's best score for two seats are as recorded."""
    if profile is None or "score" not in record:
        return False
    found = [[c for c, n in enumerate(profile.cand_names) if w in n] for w in record["candidates"]]
    if not all(found) or profile.num_cand > len(found) + record.get("spare", 0):
        return False

    def score(committee):
        utilities = [0, 1, Fraction(3, 2)]
        return sum(v.weight * utilities[len(v.approved & set(committee))] for v in profile)

    winners = [found[record["candidates"].index(name)][0] for name in record["winners"]]
    best = max(map(score, combinations(range(profile.num_cand), 2)))
    return score(winners) == best == Fraction(record["score"])


def test_questions(capsys):
    for record in records("questions/expected.jsonl"):
        path = data_path("questions") / record["file"]
        profile, said = read_and_listen(path)
        if record.get("ask"):
            assert is_right(profile, record) or "--column" in said, path.name
            main(["show", str(path), "--json"])
            menu = json.loads(capsys.readouterr().out)["questions"]
            readings = [read_and_listen(path, **keywords(entry["options"])) for entry in menu]
            assert [doubt for _, doubt in readings if doubt] == [], path.name
            assert any(is_right(reading, record) for reading, _ in readings), path.name
        elif said:
            assert any(text in said for text in record.get("or_names", ())), (path.name, said)
        else:
            assert is_right(profile, record), path.name
        if "options" in record:
            profile, said = read_and_listen(path, **keywords(record["options"]))
            assert (is_right(profile, record), said) == (True, ""), path.name
