"""`plot`: the ballots before and after sorting by their structure."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from abcstruct._base.numbers import exact_number
from abcstruct._domains.detection import detect
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._plot.arrangement import as_given, by_structure, obstruction

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from abcstruct._plot.panel import Painter

FIGURE_SIZE = (10, 5.2)


def plot(
    profile: Any,
    winners: Iterable[int] = (),
    *,
    axes: Sequence[Axes] | None = None,
    cand_names: Iterable[object] | None = None,
) -> Figure:
    """Draws the ballots of a `Profile` or `BallotMatrix` as given, and sorted by their structure.

    Where no order shows a structure, the second panel has the voters and candidates that rule
    out CI and VI. `winners`, such as `outcome.committee`, are marked. `axes` is a pair of
    matplotlib axes to draw on; without it, a new pyplot figure is made. Returns the figure.
    """
    from abcstruct._plot.panel import Painter

    matrix = BallotMatrix.from_profile(profile)
    if not matrix.num_voters:
        raise ValueError("The profile has no voters, so there is nothing to draw.")
    if cand_names is None:
        cand_names = getattr(profile, "cand_names", range(matrix.num_cand))
    names = list(map(str, cand_names))
    if len(names) != matrix.num_cand:
        raise ValueError(f"There are {matrix.num_cand} candidates but {len(names)} names.")
    chosen = _checked_winners(winners, range(matrix.num_cand))
    painter = Painter(matrix, names, chosen, _weights(profile, matrix))
    return draw(painter, _new_axes() if axes is None else _checked_axes(axes))


def draw(painter: Painter, axes: Sequence[Axes]) -> Figure:
    before, after = axes
    matrix, structure = painter.matrix, detect(painter.matrix)
    ordered = by_structure(matrix, structure)
    painter.draw(before, as_given(matrix))
    if ordered is not None:
        painter.draw(after, ordered)
    else:
        after.set_axis_off()
        after.set_title("No order makes intervals, even of these parts", fontsize=10, loc="left")
        unweighted = replace(painter, weights=None)
        for domain, left in (("CI", 0.04), ("VI", 0.6)):
            inset = after.inset_axes((left, 0.35, 0.4, 0.5))
            unweighted.draw(inset, obstruction(structure, domain))
    if painter.winners:
        _add_legend(before)
    figure: Figure = before.figure.figure
    return figure


def _weights(profile: Any, matrix: BallotMatrix) -> list[Fraction] | None:
    if ballots_of(matrix).unit_weights:
        return None
    if profile is not matrix:
        return list(map(cache(exact_number), (voter.weight for voter in profile)))
    # A matrix knows only the total of equal ballots, so their voters share it evenly.
    sharers = np.bincount(matrix.ballot_of_voter).tolist()
    shares = [
        Fraction(total, count * matrix.denominator)
        for total, count in zip(matrix.weights, sharers, strict=True)
    ]
    return [shares[ballot] for ballot in matrix.ballot_of_voter]


def _checked_winners(winners: Iterable[int], everyone: range) -> frozenset[int]:
    if not isinstance(winners, Iterable):
        raise TypeError(
            f"winners must be candidates, such as solve(profile, k).committee, not {winners!r}."
        )
    chosen = frozenset(winners)
    for winner in chosen:
        if winner not in everyone:
            raise ValueError(
                f"A winner is {winner!r}, but the candidates are 0 to {everyone[-1]}."
            )
    return chosen


def _checked_axes(axes: Sequence[Axes]) -> Sequence[Axes]:
    if not hasattr(axes, "__len__") or len(axes) != 2:
        raise ValueError("axes must be a pair of axes, such as those of pyplot.subplots(1, 2).")
    return axes


def _new_axes() -> Sequence[Axes]:
    from matplotlib import pyplot

    return list(pyplot.subplots(1, 2, figsize=FIGURE_SIZE, layout="constrained")[1])


def _add_legend(axes: Axes) -> None:
    from matplotlib.patches import Patch

    from abcstruct._plot.panel import APPROVED, WINNER

    axes.legend(
        handles=[Patch(color=APPROVED, label="approved"), Patch(color=WINNER, label="winner")],
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=2,
        frameon=False,
        fontsize=8,
        borderaxespad=0,
        handlelength=1,
    )
