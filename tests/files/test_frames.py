import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import abcstruct

from clean_exports import CLEAN
from doubtful_exports import DOUBTFUL
from election_files import EXAMPLE, contents
from exports import CHOICES, NAMED, NAMES, PEOPLE, as_text, named_ballots

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

MATRIX = np.array([[candidate in ballot for candidate in range(4)] for ballot in CHOICES])


def frame_of(table, **options):
    return pd.read_csv(io.StringIO(as_text(table)), **options)


@pytest.mark.parametrize(
    "layout",
    [
        "ticks",
        "agree, disagree",
        "own numbers",
        "a form with more questions",
        "a question above its options",
        "codes above labels",
        "totals on both sides",
        "a list among questions",
        "columns of choices",
        "long with marks",
    ],
)
def test_a_frame_is_read_like_its_file(layout):
    assert named_ballots(abcstruct.read(frame_of(CLEAN[layout]))) == NAMED
    assert named_ballots(abcstruct.read(frame_of(CLEAN[layout], header=None))) == NAMED


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame(MATRIX, columns=NAMES),
        pd.DataFrame(MATRIX.astype(np.float32), PEOPLE, NAMES).replace(0, np.nan),
        pd.DataFrame(MATRIX.astype(int), range(30, 0, -3), NAMES)
        .astype("Int64")
        .replace(0, pd.NA),
        pd.DataFrame(MATRIX, columns=pd.MultiIndex.from_product([["Fund"], NAMES])),
        pd.DataFrame({"approved": NAMED}),
        pd.DataFrame({"voter": PEOPLE, "candidate": list(map(sorted, NAMED))}).explode(
            "candidate"
        ),
        frame_of(CLEAN["long with marks"], index_col=[0, 1]),
    ],
    ids=["truth values", "NaN", "NA", "two levels", "sets", "exploded", "two indices"],
)
def test_what_only_a_frame_can_hold(frame):
    before = frame.copy()
    assert named_ballots(abcstruct.read(frame)) == NAMED
    assert frame.equals(before)


def test_a_bare_matrix_has_numbered_candidates():
    frame = pd.DataFrame([[0, 1], [1, 0], [1, 1]])
    assert contents(abcstruct.read(frame))[:2] == (["0", "1"], [{1}, {0}, {0, 1}])


def test_large_weights_stay_exact_beside_floats():
    frame = pd.DataFrame({"A": [1.0, None], "B": [1.0, 1.0], "weight": [10**17 + 1, 2]})
    assert contents(abcstruct.read(frame))[2] == [10**17 + 1, 2]


def test_doubts_and_options():
    frame = frame_of(DOUBTFUL["candidates in rows"][0])
    with pytest.raises(ValueError, match=r"^DataFrame: .*--transpose"):
        abcstruct.read(frame)
    assert named_ballots(abcstruct.read(frame, transpose=True)) == NAMED
    with pytest.raises(ValueError, match="DataFrame: the table is empty"):
        abcstruct.read(pd.DataFrame())


def test_the_readers_do_not_import_pandas():
    code = (
        "import sys; from abcstruct._cli.main import main; "
        f"main(['show', {str(EXAMPLE)!r}]); sys.exit('pandas' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0
