"""`plot`: the ballots before and after sorting by their structure."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from abcstruct._axes.axis import AxisSearch
from abcstruct._axes.budget import DEFAULT_BUDGET
from abcstruct._axes.checks import candidate_names
from abcstruct._axes.methods import DEFAULT_COST
from abcstruct._base.numbers import exact_number
from abcstruct._domains.detection import detect
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._plot.arrangement import as_given, by_structure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from abcstruct._election.profiles import Profile
    from abcstruct._plot.fallbacks import Fallback
    from abcstruct._plot.panel import Painter

_WIDTH, _HEIGHT, _HEIGHT_WITH_TITLES = 10, 5.4, 7
# A figure widens until so many winners have a label.
_MOST_LABELS = 120
# Labels are fitted before the layout is known, so the panels start near their final width.
_MARGINS, _PANEL_SHARE = {"left": 0.06, "right": 0.99}, 0.42


def plot(
    profile: Profile | BallotMatrix,
    winners: Iterable[int] = (),
    *,
    axes: Sequence[Axes] | None = None,
    cand_names: Iterable[object] | None = None,
    cost: str = DEFAULT_COST,
    budget: int | None = DEFAULT_BUDGET,
    obstruction: bool = False,
) -> Figure:
    """Draws the ballots as given, and sorted by their structure or along their closest axis.

    Each panel has a row for each voter and a column for each candidate. Where no order shows a
    domain, the second follows `closest_axis`, and its title says how close that is.

    Parameters
    ----------
    profile
        An abcvoting `Profile` or a `BallotMatrix`.
    winners
        The candidates to mark, such as `outcome.committee`.
    axes
        A pair of matplotlib axes to draw on. Without it, a new pyplot figure is made.
    cand_names
        The labels: by default the profile's names, or the candidates' numbers.
    cost, budget
        As for `closest_axis`.
    obstruction
        In place of the closest axis, show a few voters and candidates that rule out CI and VI.

    Returns
    -------
    matplotlib.figure.Figure

    Raises
    ------
    ValueError
        For a profile without voters, a winner who is no candidate, a wrong number of names or of
        axes, an unknown cost, or a negative budget.
    TypeError
        If this is no profile, or `winners` is no collection.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> profile = abcstruct.sampling.sample("CI", 200, 10, seed=1, noise=0.05)
    >>> figure = abcstruct.plot(profile, {2, 7}, axes=Figure().subplots(1, 2))
    >>> figure.axes[1].get_title("left").split(":")[0]
    'Closest axis'
    >>> figure.savefig("ballots.png")
    """
    from abcstruct._plot.fallbacks import AlongClosestAxis, Obstructions
    from abcstruct._plot.panel import Painter

    matrix = BallotMatrix.from_profile(profile)
    if not matrix.num_voters:
        raise ValueError("The profile has no voters, so there is nothing to draw.")
    # A wrong call is refused whether or not this profile needs an axis.
    closest = AlongClosestAxis(AxisSearch(matrix, cost, budget, None).run)
    chosen = _checked_winners(winners, range(matrix.num_cand))
    names = candidate_names(profile, cand_names)
    painter = Painter(matrix, names, chosen, _weights(profile, matrix))
    panels = _new_axes(painter) if axes is None else _checked_axes(axes)
    return draw(painter, panels, Obstructions() if obstruction else closest)


def draw(painter: Painter, axes: Sequence[Axes], fallback: Fallback) -> Figure:
    """Fills both panels; the second by the fallback where no order shows a domain."""
    before, after = axes
    matrix, structure = painter.matrix, detect(painter.matrix)
    ordered = by_structure(matrix, structure)
    painter.draw(before, as_given(matrix))
    if ordered is not None:
        painter.draw(after, ordered)
    else:
        fallback.draw(painter, after, structure)
    painter.add_legend(before)
    figure: Figure = before.figure.figure
    return figure


def panels_on(figure: Figure, painter: Painter) -> Sequence[Axes]:
    """A pair of axes on an empty figure, which gets the size that the labels need."""
    from abcstruct._plot.panel import LABELS_PER_INCH

    needed = min(len(painter.winners), _MOST_LABELS) / LABELS_PER_INCH / _PANEL_SHARE
    height = _HEIGHT_WITH_TITLES if painter.titles else _HEIGHT
    figure.set_size_inches(max(_WIDTH, needed + 0.1), height)
    figure.set_layout_engine("constrained")
    return list(figure.subplots(1, 2, gridspec_kw=_MARGINS))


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


def _new_axes(painter: Painter) -> Sequence[Axes]:
    from matplotlib import pyplot

    return panels_on(pyplot.figure(), painter)
