"""What the second panel shows where no order shows a domain."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from matplotlib.axes import Axes

from abcstruct._axes.axis import Axis
from abcstruct._domains.detection import Structure
from abcstruct._plot.arrangement import along_axis, obstruction
from abcstruct._plot.panel import Painter


@dataclass(frozen=True)
class AlongClosestAxis:
    """All ballots, along the order on which they come closest to intervals."""

    find: Callable[[], Axis]

    def draw(self, painter: Painter, axes: Axes, structure: Structure) -> None:
        painter.draw(axes, along_axis(painter.matrix, self.find()))


class Obstructions:
    """A few voters and candidates that rule out CI, and a few that rule out VI."""

    def draw(self, painter: Painter, axes: Axes, structure: Structure) -> None:
        axes.set_axis_off()
        axes.set_title("No order makes intervals, even of these parts", fontsize=9, loc="left")
        unweighted = replace(painter, weights=None)
        for domain, left in (("CI", 0.04), ("VI", 0.6)):
            inset = axes.inset_axes((left, 0.35, 0.4, 0.5))
            unweighted.draw(inset, obstruction(structure, domain))


Fallback = AlongClosestAxis | Obstructions
