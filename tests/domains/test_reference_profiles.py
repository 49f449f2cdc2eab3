import random

import abcstruct

from domain_oracles import DOMAINS, with_synonyms
from profiles import make_profile
from shared_data import records


def test_answers_match_brute_force():
    for record in records("domains.jsonl"):
        structure = abcstruct.detect(make_profile(record["m"], record["ballots"]))
        assert set(structure) & set(DOMAINS) == with_synonyms(record["domains"]), record


def test_each_detector_alone_ignores_labels_order_and_repeats():
    rng = random.Random(0)
    for record in records("domains.jsonl"):
        label = rng.sample(range(record["m"]), record["m"])
        ballots = [{label[c] for c in ballot} for ballot in record["ballots"]]
        ballots += rng.choices(ballots, k=rng.randrange(4))
        rng.shuffle(ballots)
        matrix = abcstruct.BallotMatrix.from_ballots(record["m"], ballots)
        found = {name for name in DOMAINS if name in abcstruct.detect(matrix)}
        assert found == with_synonyms(record["domains"]), record
