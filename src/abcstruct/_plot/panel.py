"""Draws one arrangement of the ballots: a row for each voter, a column for each candidate."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, PercentFormatter, StrMethodFormatter

from abcstruct._base.arrays import Array
from abcstruct._base.text import counted
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._plot import shading
from abcstruct._plot.arrangement import Arrangement
from abcstruct._plot.labels import fitted, with_titles
from abcstruct._plot.shading import APPROVED, WINNER, Weights

# Up to these numbers, each voter and each candidate gets a label.
_FEW_VOTERS, _FEW_CANDIDATES = 40, 40
_MAX_NAME_LENGTH, _MAX_TITLE_LENGTH = 24, 32
_LETTERS_PER_INCH, _TITLE_LETTERS_PER_INCH, LABELS_PER_INCH = 12, 14.3, 7.5
_LEADER_POINTS = 16


@dataclass(frozen=True)
class Painter:
    matrix: BallotMatrix
    names: Sequence[str]
    winners: frozenset[int]
    weights: Weights
    # Descriptions of the candidates, where the names are mere ids.
    titles: Sequence[str] | None = None

    def draw(self, axes: Axes, arrangement: Arrangement) -> None:
        voters, candidates = arrangement.voters, arrangement.candidates
        few = len(voters) <= _FEW_VOTERS
        if few:
            rows = ballots_of(self.matrix).grid.take_rows(self.matrix.ballot_of_voter[voters])
            shares = rows.dense()[:, candidates].astype(float)
        else:
            shares = shading.bands(self.matrix, self.weights, arrangement)
        axes.imshow(
            shading.colours(shares, np.isin(candidates, list(self.winners))),
            extent=(0, len(candidates), len(voters), 0),
            origin="upper",
            aspect="auto",
            interpolation="nearest",
        )
        axes.set_title(_wrapped(arrangement.title, _inches(axes)), fontsize=9, loc="left")
        axes.grid(False)
        axes.spines[:].set_visible(False)
        axes.tick_params(length=0, labelsize=8)
        if len(candidates) <= _FEW_CANDIDATES:
            self._label(axes, candidates, np.arange(len(candidates)) + 0.5, self._titled())
        else:
            self._label_some_candidates(axes, candidates)
        if few:
            self._label_voters(axes, voters)
        else:
            self._scale_voters(axes, len(voters))
        if few and len(candidates) <= _FEW_CANDIDATES:
            axes.hlines(range(1, len(voters)), 0, len(candidates), color="white", linewidth=1)
            axes.vlines(range(1, len(candidates)), 0, len(voters), color="white", linewidth=1)

    def add_legend(self, axes: Axes) -> None:
        if self.matrix.num_voters > _FEW_VOTERS:
            steps = zip(shading.SCALE, shading.scale_colours(), strict=True)
            handles = [Patch(color=colour, label=f"{share:.0%}") for share, colour in steps]
            handles[-1].set_label("100% approve")
        elif self.winners:
            handles = [Patch(color=APPROVED, label="approved")]
        else:
            return
        if self.winners:
            handles.append(Patch(color=WINNER, label="winner"))
        axes.legend(
            handles=handles,
            loc="lower right",
            bbox_to_anchor=(1, 1),
            ncols=len(handles) if _inches(axes) > 3.4 else 2,
            frameon=False,
            fontsize=8,
            borderaxespad=0,
            handlelength=1,
            handletextpad=0.4,
            columnspacing=1,
        )

    def _titled(self) -> list[str]:
        length = _MAX_TITLE_LENGTH if self.titles else _MAX_NAME_LENGTH
        return fitted(with_titles(self.names, self.titles), length)

    def _label_some_candidates(self, axes: Axes, candidates: Array) -> None:
        """Labels the winners, with a line from each to its column, or else a selection."""
        total, room = len(candidates), max(int(_inches(axes) * LABELS_PER_INCH), 2)
        note = counted(total, "candidate")
        winning = np.flatnonzero(np.isin(candidates, list(self.winners)))
        if not len(winning):
            places = np.arange(0, total, -(-total // room))
            gap = total / len(places)
            self._label(axes, candidates[places], places + 0.5, self._titled(), gap)
        else:
            places = winning[np.linspace(0, len(winning) - 1, min(room, len(winning)), dtype=int)]
            if len(places) < len(winning):
                note += f"; {len(places):,} of the {len(winning):,} winners are labelled"
            spots = _spread(places + 0.5, total / room, total)
            self._label(axes, candidates[places], spots, self._titled(), total / room)
            _lead(axes, places + 0.5, spots)
        axes.set_xlabel(note, fontsize=9)

    def _label(
        self, axes: Axes, shown: Array, spots: Array, labels: list[str], gap: float = 1
    ) -> None:
        """Writes labels at these spots, which are at least `gap` columns apart."""
        texts = [labels[candidate] for candidate in shown]
        letters = _inches(axes) * _LETTERS_PER_INCH * gap / axes.get_xlim()[1]
        rotation = 90 if max(map(len, texts)) > letters else 0
        axes.set_xticks(spots, texts, rotation=rotation, parse_math=False, usetex=False)
        for label, candidate in zip(axes.get_xticklabels(), shown, strict=True):
            if candidate in self.winners:
                label.set(color=WINNER, fontweight="bold")

    def _label_voters(self, axes: Axes, voters: Array) -> None:
        labels = list(map(str, voters))
        if self.weights is not None:
            labels = [f"{voter} ({_rounded(self.weights[voter])})" for voter in voters]
        axes.set_yticks(np.arange(len(voters)) + 0.5, labels, usetex=False)
        axes.set_ylabel("voter" if self.weights is None else "voter (weight)", fontsize=9)

    def _scale_voters(self, axes: Axes, num_voters: int) -> None:
        if self.weights is None:
            axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
            axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
            axes.set_ylabel(counted(num_voters, "voter"), fontsize=9)
        else:
            axes.set_yticks(np.linspace(0, num_voters, 5))
            axes.yaxis.set_major_formatter(PercentFormatter(num_voters, decimals=0))
            axes.set_ylabel("voters, by weight", fontsize=9)


def _inches(axes: Axes) -> float:
    return axes.get_position().width * axes.figure.bbox.width / axes.figure.dpi


def _wrapped(title: str, inches: float) -> str:
    """Breaks a line that is wider than the panel, before its brackets if it has any."""
    letters = max(int(inches * _TITLE_LETTERS_PER_INCH), 20)
    lines = []
    for line in title.split("\n"):
        for part in line.replace(" (", "\n(").split("\n") if len(line) > letters else [line]:
            lines += textwrap.wrap(part, letters, break_on_hyphens=False)
    return "\n".join(lines)


def _rounded(weight: int | Fraction) -> str:
    return f"{Decimal(weight.numerator) / weight.denominator:.5g}"


def _spread(places: Array, gap: float, width: int) -> Array:
    """The spots nearest to these places that are `gap` apart, and within the width."""
    from scipy.optimize import isotonic_regression

    steps = gap * np.arange(len(places))
    starts = isotonic_regression(places - steps).x.clip(gap / 2, width - gap / 2 - steps[-1])
    spots: Array = starts + steps
    return spots


def _lead(axes: Axes, places: Array, spots: Array) -> None:
    axes.tick_params(axis="x", pad=_LEADER_POINTS + 1)
    line = {"arrowstyle": "-", "color": WINNER, "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0}
    for place, spot in zip(places, spots, strict=True):
        axes.annotate(
            "",
            (place, 0),
            (spot, -_LEADER_POINTS),
            xycoords=("data", "axes fraction"),
            textcoords=("data", "axes points"),
            arrowprops=line,
            annotation_clip=False,
        )
