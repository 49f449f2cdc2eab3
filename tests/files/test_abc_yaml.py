import random
from fractions import Fraction

import pytest
import yaml
from abcvoting import fileio

import abcstruct
from abcstruct._files import plain_yaml

from election_files import BALLOTS, assert_refused, ballots_of, contents, read_and_listen, write
from shared_data import data_path


def test_agrees_with_abcvoting_on_its_instances():
    paths = sorted(data_path("abcvoting").glob("*.abc.yaml"))[::10]
    assert paths
    for path in paths:
        theirs = fileio.read_abcvoting_yaml_file(str(path))[0]
        assert contents(abcstruct.read(path)) == contents(theirs)


@pytest.mark.parametrize(
    "text",
    [
        "profile: [[0, 1], [0, 1], [2]]",
        '{"profile": [[0, 1], ["0", "1"], [2.0]], "committeesize": null}',
        "---\nProfile: [{0, 1}, {0, 1}, {2}]  # sets\n---\n",
        "profile:\n- &same\n  - 0\n  - 1\n- *same\n- [2]",
    ],
)
def test_spellings(read, text):
    assert contents(read("a.abc.yaml", text))[:2] == (["0", "1", "2"], BALLOTS)


def test_weights_are_exact(read):
    weights = "[0.1, 1/3, 0.3333333333333333, 100000000000000001, 1e-3, 0.10000000000000000001]"
    profile = read("a.abc.yaml", f"profile: {[[0]] * 6}\nvoter_weights: {weights}")
    tenth, third = Fraction(1, 10), Fraction(1, 3)
    expected = [tenth, third, third, 10**17 + 1, tenth**3, tenth + tenth**20]
    assert contents(profile)[2] == expected


def test_tags_construct_nothing(read, tmp_path):
    text = f"description: !!python/object/apply:os.mkdir ['{tmp_path}/made']\nprofile: [[0]]"
    assert ballots_of(read("a.abc.yaml", text)) == [{0}]
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("num_cand: 2", None, "no key 'profile'"),
        ("- [0]", 1, "expected keys"),
        ("num_cand: 2\nprofile:\n- [0]\n- [2]", 4, "no candidate 2"),
        ("profile:\n- [0]\n- [-1]", 3, "whole number"),
        ("profile:\n- [0]\n- 1", 3, "a list in brackets"),
        ("profile:\n- [0, 0]", 2, "twice"),
        ("profile:\n- {0: 1}", 2, "not a mapping"),
        ("profile: &loop [*loop]", 1, "a single value"),
        ("profile: [*other]", 1, "no anchor"),
        ("profile: [[0]]\nweights: [2]", 2, "unknown key 'weights'"),
        ("profile: [[0]]\nprofile: [[1]]", 2, "given twice"),
        ("profile: [[0]]\nvoter_weights: [1, 2]", 2, "1 ballots but 2 weights"),
        ("profile: [[0]]\nvoter_weights: [.nan]", 2, "above 0"),
        ("profile: [[0]]\n---\nprofile: [[1]]", 3, "second YAML document"),
        ("num_cand: 1\nprofile: [[0]]]", 2, "not valid YAML"),
        ("num_cand: 1\nprofile: \x1b", 2, "not valid YAML"),
        ("profile: [[]]", None, "no candidates"),
    ],
)
def test_malformed(tmp_path, text, line, cause):
    assert_refused(write(tmp_path, "a.abc.yaml", text), line, cause)


def test_plain_profiles_are_read_as_the_yaml_parser_reads_them(tmp_path, monkeypatch):
    rng, texts = random.Random(0), []
    for _ in range(300):
        ballots = [rng.sample(range(12), rng.randint(0, 4)) for _ in range(rng.randint(1, 4))]
        document = {
            "description": "see\nprofile:\n- [1]\n"[: rng.choice([3, 99])],
            "profile": ballots,
        }
        document |= rng.choice([{}, {"num_cand": 11}, {"voter_weights": [2] * len(ballots)}])
        style = rng.choice([None, True, False])
        letters = list(yaml.dump(document, default_flow_style=style, width=rng.choice([20, 80])))
        for _ in range(rng.randrange(3)):
            place = rng.randrange(len(letters))
            letters[place : place + rng.randrange(2)] = rng.choice(["", *"[],- \n1#"])
        texts.append("".join(letters))

    def results():
        for text in texts:
            profile, said = read_and_listen(write(tmp_path, "a.abc.yaml", text))
            yield said if profile is None else contents(profile)

    quick = list(results())
    assert sum(plain_yaml.find_profile(text) is not None for text in texts) > 150
    monkeypatch.setattr(plain_yaml, "find_profile", lambda text: None)
    for text, ours, theirs in zip(texts, quick, results(), strict=True):
        assert ours == theirs, text
