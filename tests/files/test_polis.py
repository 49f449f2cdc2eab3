import os

import pytest

from abcstruct._files.batch import list_files
from abcstruct._files.options import Options
from abcstruct._files.reading import load

EXPORT = {
    "participants-votes.csv": "participant,group-id,n-comments,n-votes,n-agree,n-disagree,0,1,2\n"
    "0,0,3,3,2,1,1,1,-1\n1,1,0,2,1,0,,0,1\n2,0,0,3,2,1,-1,1,1\n",
    "votes.csv": "timestamp,datetime,comment-id,voter-id,vote\n"
    + "".join(
        f"150000000{v}{c}00,Mon Jul 17 16:1{v}:1{c} WIB 2017,{c},{v},{vote}\n"
        for v, votes in enumerate([(1, 1, -1), (0, 0, 1), (-1, 1, 1)])
        for c, vote in enumerate(votes)
    ),
    "comments.csv": "timestamp,comment-id,author-id,agrees,comment-body\n"
    '5,2,0,2,"More trees,\nplease"\n4,0,0,1,Fewer cars\n',
    "summary.csv": "topic,Our town\nvoters,3\n",
    "stats-history.csv": "n-votes,n-comments,n-visitors\n1,1,1\n2,1,1\n",
}


def export(folder, prefix="", without=()):
    for name, text in EXPORT.items():
        if name not in without:
            (folder / (prefix + name)).write_text(text)


def found(folder):
    return [os.path.basename(file.path) for file in list_files([folder])]


@pytest.mark.parametrize("prefix", ["", "2031-7abc-"])
@pytest.mark.parametrize("name", ["participants-votes.csv", "votes.csv"])
def test_statements_are_titles(tmp_path, prefix, name):
    export(tmp_path, prefix)
    election = load(str(tmp_path / (prefix + name)), Options())
    assert election.names == ["0", "1", "2"]
    assert election.titles == ["Fewer cars", "", "More trees, please"]


def test_other_tables_get_no_titles(tmp_path):
    export(tmp_path)
    (tmp_path / "other.csv").write_text("voter,0,1,2\na,1,0,1\nb,0,1,1\n")
    assert load(str(tmp_path / "other.csv"), Options()).titles is None


def test_a_folder_gives_each_conversation_once(tmp_path):
    export(tmp_path)
    export(tmp_path, "b-", without=["participants-votes.csv"])
    assert found(tmp_path) == ["b-votes.csv", "participants-votes.csv"]


def test_the_names_alone_hide_nothing(tmp_path):
    for name in ("summary.csv", "votes.csv"):
        (tmp_path / name).write_text("voter,Park,Pool\na,1,0\n")
    assert found(tmp_path) == ["summary.csv", "votes.csv"]
