import abcstruct

from profiles import make_profile
from shared_data import records


def test_answers_match_brute_force():
    names = abcstruct.domain_names()
    for record in records("domains.jsonl"):
        structure = abcstruct.detect(make_profile(record["m"], record["ballots"]))
        assert set(structure) == set(record["domains"]) & set(names), record
