"""Each format, as people and programs really save it."""

import random
import warnings

import pytest

from election_files import (
    BALLOTS,
    FORMS,
    PREFLIB,
    SAMPLES,
    TABLE,
    assert_refused,
    ballots_of,
    contents,
    write,
)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", SAMPLES)
def test_form_does_not_matter(read, name, form):
    profile = read(name, FORMS[form](SAMPLES[name]))
    assert ballots_of(profile) == BALLOTS
    assert contents(profile) == contents(read(name, SAMPLES[name]))


@pytest.mark.parametrize("rename", [str.upper, "{}.txt".format])
@pytest.mark.parametrize("name", SAMPLES)
def test_endings(read, name, rename):
    assert ballots_of(read(rename(name), SAMPLES[name])) == BALLOTS


@pytest.mark.parametrize("name", ["a.pb", "a.abc.yaml"])
def test_code_page_is_no_matter_where_names_are_ascii(read, name):
    assert (
        ballots_of(read(name, SAMPLES[name].replace("Café", "Łódź").encode("cp1250"))) == BALLOTS
    )


@pytest.mark.parametrize(("name", "text"), [("a.cat", PREFLIB), ("a.csv", TABLE)])
def test_code_page_of_names_is_not_guessed_silently(read, name, text):
    with pytest.warns(UserWarning, match="read as cp1252.*--encoding"):
        assert read(name, text.encode("cp1252")).cand_names[0] == "Café"
    polish = text.replace("Café", "Łódź")
    assert read(name, polish.encode("cp1250"), encoding="cp1250").cand_names[0] == "Łódź"
    assert read(name, polish.encode("utf-16"), encoding="cp1250").cand_names[0] == "Łódź"


def test_a_stray_byte_leaves_the_rest_in_utf8(read):
    data = b"# \xff\n" + PREFLIB.replace("Park", "Łódź").encode()
    with pytest.warns(UserWarning, match="read as utf-8"):
        assert read("a.cat", data).cand_names == ["Café", "Łódź", "Pool"]


@pytest.mark.parametrize(
    ("name", "content", "line", "cause"),
    [
        ("a.csv", "", None, "empty"),
        ("a.pb", "\ufeff \n", None, "empty"),
        ("a.csv", b"PK\x03\x04", None, "save the sheet as CSV"),
        ("a.pb", b"\x1f\x8b\x08", None, "gzip"),
        ("a.csv", TABLE + "v4,1\0,0,0", 5, "NUL"),
        ("a.csv", TABLE.encode("utf-16")[:-1], 4, "not valid utf-16"),
        ("a.docx", TABLE, None, ".abc.yaml"),
        ("a.xlsx", TABLE, None, "name it .csv"),
    ],
)
def test_not_a_text_of_a_known_format(tmp_path, name, content, line, cause):
    assert_refused(write(tmp_path, name, content), line, cause)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"encoding": "klingon"}, "Unknown encoding"),
        ({"encoding": "hex"}, "Unknown encoding"),
        ({"top_ranks": 1, "setsize": 1}, "not both"),
        ({"top_ranks": 0}, "above 0"),
        ({"setsize": 1.5}, "whole number"),
    ],
)
def test_wrong_options(read, options, cause):
    with pytest.raises(ValueError, match=cause):
        read("a.cat", PREFLIB, **options)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_is_read_or_refused_by_name(read, name):
    rng = random.Random(name)
    refusals = []
    warnings.simplefilter("ignore", UserWarning)
    for _ in range(600):
        letters = list(SAMPLES[name])
        for _ in range(rng.randint(1, 4)):
            start = rng.randrange(len(letters) + 1)
            filling = rng.choices('0129,;:"{}[]#-&*!x\n\t ²\x1b', k=rng.randrange(3))
            letters[start : start + rng.choice([0, 1, 1, 2, 30])] = filling
        try:
            read(name, "".join(letters))
        except ValueError as error:
            refusals.append(str(error))
    assert len(refusals) > 100
    assert [text for text in refusals if name not in text or not text.isprintable()] == []
