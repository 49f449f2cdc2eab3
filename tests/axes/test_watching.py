"""The best order so far, while the search runs and after Ctrl-C."""

import pytest

from abcstruct import axis_cost, closest_axis
from abcstruct._axes.axis import AxisSearch


@pytest.mark.parametrize(
    ("num_cand", "cost_name"), [(11, "voter-deletion"), (40, "ballot-completion")]
)
def test_an_interrupted_search_keeps_its_best_order(num_cand, cost_name, planted):
    matrix, _ = planted(200, num_cand, 6, 0.2)
    final, seen = closest_axis(matrix, cost_name, budget=100_000), []
    search = AxisSearch(matrix, cost_name, 100_000, None)

    def watch():
        seen.append(search.best().cost)
        if len(set(seen)) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        search.run(watch)
    best = search.best()
    assert best.cost == min(seen) == axis_cost(matrix, best.candidate_order, cost_name)
    assert best.bound <= final.cost <= best.cost
    assert not best.is_optimal
