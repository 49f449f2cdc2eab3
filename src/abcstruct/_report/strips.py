"""The ballots as strips of colour, one for each candidate, whose names stay text in the page."""

import base64
import io
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from matplotlib.colors import to_hex
from matplotlib.image import imsave

from abcstruct._base.arrays import Array
from abcstruct._election.matrix import BallotMatrix
from abcstruct._plot import shading
from abcstruct._plot.arrangement import Arrangement

# Beyond this, the losers between two winners share a strip.
_FEW_CANDIDATES = 45
# In CSS pixels: the height of all shared strips together, and the least that has a label.
_SHARED_HEIGHT, _LABEL_HEIGHT = 420, 20


class Strip(NamedTuple):
    candidates: list[int]
    is_winner: bool
    # A data URI.
    image: str
    # None for the height of a label.
    height: int | None

    @property
    def has_label(self) -> bool:
        return self.height is None or self.height >= _LABEL_HEIGHT


def strips(
    matrix: BallotMatrix,
    weights: shading.Weights,
    arrangement: Arrangement,
    winners: frozenset[int],
) -> list[Strip]:
    shares = shading.bands(matrix, weights, arrangement)
    order = arrangement.candidates.tolist()

    def own_strip(place: int) -> int | None:
        return place if len(order) <= _FEW_CANDIDATES or order[place] in winners else None

    found = []
    for own, run in groupby(range(len(order)), own_strip):
        places = list(run)
        is_winner = order[places[0]] in winners
        height = max(round(len(places) * _SHARED_HEIGHT / len(order)), 1) if own is None else None
        winning = np.full(len(places), is_winner)
        pixels = shading.colours(shares[:, places], winning, height or 1).swapaxes(0, 1)
        found.append(Strip([order[place] for place in places], is_winner, _png(pixels), height))
    return found


def scale() -> list[tuple[str, str]]:
    """A few shares of the voters, each with its colour."""
    steps = zip(shading.SCALE, shading.scale_colours(), strict=True)
    return [(f"{share:.0%}", to_hex(colour)) for share, colour in steps]


def _png(pixels: Array) -> str:
    file = io.BytesIO()
    # By default, each strip would carry matplotlib's version and address.
    bare: dict[str, Any] = {"Software": None}
    imsave(file, pixels.clip(0, 1), format="png", origin="upper", metadata=bare)
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
