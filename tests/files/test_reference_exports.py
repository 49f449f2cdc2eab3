"""The reference exports and Polis conversations, against their recorded results."""

import json
import warnings
from fractions import Fraction
from itertools import combinations

import abcstruct

from election_files import keywords
from shared_data import data_path, records


def pav_winners(profile):
    def score(committee):
        utilities = [0, 1, Fraction(3, 2)]
        return sum(v.weight * utilities[len(v.approved & set(committee))] for v in profile)

    best = max(combinations(range(profile.num_cand), 2), key=score)
    return [profile.cand_names[candidate] for candidate in best], score(best)


def outcome(path, record, options):
    """Whether the file is read as recorded, and everything that was said about it."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            profile = abcstruct.read(path, **options)
        except ValueError as error:
            return False, str(error).removeprefix(str(path))
    winners, score = pav_winners(profile)
    found, expected = profile.cand_names + winners, record["candidates"] + record["winners"]
    is_right = (len(found), len(profile), str(score)) == (
        len(expected),
        record["voters"],
        record["score"],
    ) and all(short in name for short, name in zip(expected, found, strict=True))
    return is_right, " ".join(str(w.message).removeprefix(str(path)) for w in caught)


def test_exports():
    wrong = []
    for record in records("exports/expected.jsonl"):
        path = data_path("exports") / record["file"]
        result = outcome(path, record, {})
        if result != (True, "") and not ("or_names" in record and record["or_names"] in result[1]):
            wrong.append((record["file"], result))
        if "options" in record:
            result = outcome(path, record, keywords(record["options"]))
            if result != (True, ""):
                wrong.append((record["file"], json.dumps(record["options"]), result))
    assert wrong == []


def test_polis_conversations():
    warnings.simplefilter("error", UserWarning)
    for record in records("polis-expected.jsonl"):
        profile = abcstruct.read(data_path("polis") / record["file"])
        found = len(profile), profile.num_cand, sum(len(voter.approved) for voter in profile)
        assert found == (record["voters"], record["candidates"], record["approvals"])
