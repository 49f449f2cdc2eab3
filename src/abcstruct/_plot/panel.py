"""Draws one arrangement of the ballots: a row for each voter, a column for each candidate."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.ticker import MaxNLocator, PercentFormatter, StrMethodFormatter

from abcstruct._base.arrays import Array, product, running_total
from abcstruct._base.text import counted, printable, shortened
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._plot.arrangement import Arrangement

# Blue and orange stay apart for colour-blind readers.
APPROVED, WINNER = "#2f5f8f", "#d95f02"
_PAPER, _WINNER_PAPER = "#f3f4f6", "#fde9d7"

# Up to these numbers, each voter and each candidate gets a label.
_FEW_VOTERS, _FEW_CANDIDATES = 40, 40
# More than a panel has pixels for are averaged, so that none is dropped in drawing.
_MAX_BANDS, _MAX_COLUMNS = 300, 400
_MAX_NAME_LENGTH, _MAX_TITLE_LENGTH = 24, 32
_LETTERS_PER_INCH = 12


@dataclass(frozen=True)
class Painter:
    matrix: BallotMatrix
    names: Sequence[str]
    winners: frozenset[int]
    # One for each voter, or None if all are 1.
    weights: Sequence[int | Fraction] | None
    # Descriptions of the candidates, where the names are mere ids.
    titles: Sequence[str] | None = None

    def draw(self, axes: Axes, arrangement: Arrangement) -> None:
        voters, candidates = arrangement.voters, arrangement.candidates
        few = len(voters) <= _FEW_VOTERS
        if few:
            ballots = self.matrix.ballot_of_voter[voters]
            shares = (
                ballots_of(self.matrix)
                .grid.take_rows(ballots)
                .dense()[:, candidates]
                .astype(float)
            )
        else:
            shares = self._bands(voters, candidates)
        axes.imshow(
            _colours(shares, np.isin(candidates, list(self.winners))),
            extent=(0, len(candidates), len(voters), 0),
            origin="upper",
            aspect="auto",
            interpolation="nearest",
        )
        axes.set_title(arrangement.title, fontsize=10, loc="left")
        axes.grid(False)
        axes.spines[:].set_visible(False)
        axes.tick_params(length=0, labelsize=8)
        self._label_candidates(axes, candidates)
        if few:
            self._label_voters(axes, voters)
        else:
            self._scale_voters(axes, len(voters))
        if few and len(candidates) <= _FEW_CANDIDATES:
            axes.hlines(range(1, len(voters)), 0, len(candidates), color="white", linewidth=1)
            axes.vlines(range(1, len(candidates)), 0, len(voters), color="white", linewidth=1)

    def _bands(self, voters: Array, candidates: Array) -> Array:
        """For bands of equal weight, the share of the band that approves each candidate."""
        if self.weights is None or not any(self.weights):
            count, heights = min(len(voters), _MAX_BANDS), np.ones(len(voters))
        else:
            largest = max(self.weights)
            count = _MAX_BANDS
            heights = np.array([float(self.weights[voter] / largest) for voter in voters])
        edges = running_total(heights) * (count / heights.sum())
        ballots = self.matrix.ballot_of_voter[voters]
        bands = np.zeros((count, self.matrix.num_cand), np.float32)
        for band in range(count):
            first = np.searchsorted(edges, band, side="right") - 1
            last = min(int(np.searchsorted(edges, band + 1)), len(voters))
            overlaps = np.diff(edges[first : last + 1].clip(band, band + 1))
            rows, row_of_voter = np.unique(ballots[first:last], return_inverse=True)
            cells = ballots_of(self.matrix).grid.take_rows(rows).dense()
            bands[band] = product(np.bincount(row_of_voter, overlaps), cells)
        return bands[:, candidates]

    def _label_candidates(self, axes: Axes, candidates: Array) -> None:
        places = list(range(len(candidates)))
        if len(candidates) > _FEW_CANDIDATES:
            axes.set_xlabel(counted(len(candidates), "candidate"), fontsize=9)
            winning = [place for place in places if candidates[place] in self.winners]
            places = _spaced(winning or places, len(candidates) / _FEW_CANDIDATES)
        shown = candidates[places].tolist()
        # Among many candidates, an arbitrary few are not worth the room that titles take.
        titled = len(candidates) <= _FEW_CANDIDATES or self.winners
        labels = [self._title(c) if titled else self._name(c) for c in shown]
        room = axes.get_position().width * axes.figure.bbox.width / axes.figure.dpi
        letters = max(map(len, labels)) * min(len(candidates), _FEW_CANDIDATES)
        axes.set_xticks(
            [place + 0.5 for place in places],
            labels,
            rotation=90 if letters > room * _LETTERS_PER_INCH else 0,
            parse_math=False,
            usetex=False,
        )
        for label, candidate in zip(axes.get_xticklabels(), shown, strict=True):
            if candidate in self.winners:
                label.set(color=WINNER, fontweight="bold")

    def _name(self, candidate: int) -> str:
        return shortened(printable(self.names[candidate]), _MAX_NAME_LENGTH)

    def _title(self, candidate: int) -> str:
        """The title, if there is one, after the name, which tells apart those that begin alike."""
        title = " ".join(self.titles[candidate].split()) if self.titles else ""
        if title in ("", self.names[candidate]):
            return self._name(candidate)
        return shortened(printable(f"{self.names[candidate]} {title}"), _MAX_TITLE_LENGTH)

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


def _rounded(weight: int | Fraction) -> str:
    return f"{Decimal(weight.numerator) / weight.denominator:.5g}"


def _spaced(places: list[int], gap: float) -> list[int]:
    """Those of the places whose labels do not run into the one before."""
    kept = places[:1]
    for place in places[1:]:
        if place - kept[-1] >= gap:
            kept.append(place)
    return kept


def _colours(shares: Array, winning: Array) -> Array:
    if len(winning) > _MAX_COLUMNS:
        starts = np.linspace(0, len(winning), _MAX_COLUMNS, endpoint=False).astype(int)
        shares = np.add.reduceat(shares, starts, axis=1) / np.diff(starts, append=len(winning))
        winning = np.logical_or.reduceat(winning, starts)
    ink = np.where(winning[:, None], to_rgb(WINNER), to_rgb(APPROVED))
    paper = np.where(winning[:, None], to_rgb(_WINNER_PAPER), to_rgb(_PAPER))
    # The root keeps a small share visible.
    strength = np.sqrt(shares.clip(0, 1))[:, :, None]
    colours: Array = paper + strength * (ink - paper)
    return colours
