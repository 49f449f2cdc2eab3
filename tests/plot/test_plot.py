import random
from itertools import pairwise

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

import abcstruct
from abcstruct._election.matrix import ballots_of
from abcstruct._plot.shading import APPROVED, WINNER

from profiles import make_profile, random_ballots


def drawn(profile, winners=(), **options):
    figure = Figure()
    axes = figure.subplots(1, 2)
    assert abcstruct.plot(profile, winners, axes=axes, **options) is figure
    return axes


def pixels(axes):
    return np.asarray(axes.images[0].get_array())


def inked(axes, colour=APPROVED):
    return np.isclose(pixels(axes), to_rgb(colour), atol=1e-3).all(axis=2)


def labels(ticks):
    return [int(tick.get_text().split()[0]) for tick in ticks]


def are_intervals(rows):
    return all("0" not in "".join(map(str, row.astype(int))).strip("0") for row in rows)


def assert_shows(axes, ballots, winners=()):
    voters, candidates = labels(axes.get_yticklabels()), labels(axes.get_xticklabels())
    cells = np.array([[c in ballots[voter] for c in candidates] for voter in voters])
    assert (inked(axes) == cells & ~np.isin(candidates, winners)).all()
    assert (inked(axes, WINNER) == cells & np.isin(candidates, winners)).all()
    return cells


@pytest.mark.parametrize("domain", ["PART", "WSC", "CEI", "VEI", "CI", "VI"])
def test_the_picture_shows_the_ballots_and_their_structure(domain):
    rng = random.Random(domain)
    for _ in range(4):
        ballots = random_ballots(rng, domain, 12, 10)
        before, after = drawn(make_profile(10, ballots), {1, 4})
        assert labels(before.get_yticklabels()) == list(range(12))
        assert_shows(before, ballots, [1, 4])
        cells = assert_shows(after, ballots, [1, 4])
        assert cells.shape == (12, 10)
        by_voters = after.get_title("left").startswith("Sorted by V")
        assert are_intervals(cells.T if by_voters else cells)


@pytest.mark.parametrize("options", [{}, {"cost": "voter-deletion"}, {"budget": 0}])
def test_without_structure_the_closest_axis_is_shown(options):
    ballots = [set(), *random_ballots(random.Random(1), None, 30, 9)]
    profile = make_profile(9, ballots)
    axis, (_, after) = abcstruct.closest_axis(profile, **options), drawn(profile, {2}, **options)
    assert labels(after.get_xticklabels()) == list(axis.candidate_order)
    cells = assert_shows(after, ballots, [2])
    centres = [np.median(np.flatnonzero(row)) if row.any() else 9 for row in cells]
    assert (len(centres), centres) == (31, sorted(centres))
    share = np.mean([are_intervals([row]) for row in cells])
    title = after.get_title("left").replace("\n", " ")
    assert f"{share:.1%} intervals (random order: " in title
    assert f"{axis.cost_name}: {axis.cost} (random order: " in title
    assert title.startswith("Closest axis:") == axis.is_optimal


def test_many_noisy_ballots_form_a_diagonal():
    _, after = drawn(abcstruct.sampling.sample("CI", 6000, 20, seed=1, noise=0.05))
    # The last bands hold the empty ballots.
    darkest = pixels(after).sum(axis=2).argmin(axis=1)[:-10]
    assert np.corrcoef(darkest, np.arange(len(darkest)))[0, 1] > 0.95


def test_voters_who_all_weigh_nothing_are_drawn_alike():
    ballots = ballots_of(abcstruct.BallotMatrix.from_ballots(2, [{0}, {1}, {1}, {1}] * 20))
    matrix = abcstruct.BallotMatrix(ballots._replace(weights=np.zeros(2, int), unit_weights=False))
    assert sorted(inked(drawn(matrix)[1]).mean(axis=0)) == [0.25, 0.75]


def test_the_obstructions_are_shown_on_request():
    ballots = random_ballots(random.Random(1), None, 30, 9)
    _, after = drawn(make_profile(9, ballots), obstruction=True)
    for inset, domain in zip(after.child_axes, ["CI", "VI"], strict=True):
        cells = assert_shows(inset, ballots)
        part = make_profile(cells.shape[1], [np.flatnonzero(row) for row in cells])
        assert inset.get_title("left") == f"Not {domain}"
        assert domain not in abcstruct.detect(part)


def test_many_voters_are_drawn_in_bands():
    ballots = [{0}, {1, 2}, {1, 2}, {1, 2}] * 25_000
    before, after = drawn(abcstruct.BallotMatrix.from_ballots(3, ballots))
    assert not inked(before).any()
    assert sorted(inked(after).mean(axis=0)) == [0.25, 0.75, 0.75]


@pytest.mark.parametrize("convert", [lambda profile: profile, abcstruct.BallotMatrix.from_profile])
def test_bands_follow_the_weights(convert):
    profile = make_profile(2, [{0}, {1}] * 30, [10**400, 4 * 10**400] * 30)
    assert sorted(inked(drawn(convert(profile))[1]).mean(axis=0)) == [0.2, 0.8]


def test_few_voters_are_labelled_with_their_weights():
    before, _ = drawn(make_profile(2, [{0}, {0}, {1}], [0.5, 1200, 1]))
    assert [tick.get_text() for tick in before.get_yticklabels()] == [
        "0 (0.5)",
        "1 (1200)",
        "2 (1)",
    ]


def test_a_winner_among_thousands_stays_visible():
    before, _ = drawn(make_profile(3000, [range(3000)]), [1234])
    assert (inked(before, WINNER).sum(), labels(before.get_xticklabels())) == (1, [1234])


@pytest.mark.parametrize(
    ("names", "shown"),
    [
        (["Which of these do you support? [Park]", "Which of these do you support? [Pool]"], None),
        (["Which - if any - do you like? - Park", "Which - if any - do you like? - Pool"], None),
        (["Projects: Park", "Projects: Pool"], None),
        (["Plan A", "Plan B"], ["Plan A", "Plan B"]),
        (["Ann [Green]", "Bo [Red]"], ["Ann [Green]", "Bo [Red]"]),
        (["Park - north", "Park - south", "Pool"], ["Park - north", "Park - south", "Pool"]),
        (
            [
                "Which of these do you support? [Park]",
                "Which of these do you support? [Pool]",
                "X",
            ],
            ["Which ...[Park]", "Which ...[Pool]", "X"],
        ),
    ],
)
def test_labels_keep_what_tells_names_apart(names, shown):
    before, _ = drawn(make_profile(len(names), [{0}], names=names))
    assert [tick.get_text() for tick in before.get_xticklabels()] == (shown or ["Park", "Pool"])


@pytest.mark.parametrize("winners", [range(12), range(140, 200), range(294, 300), range(300)])
def test_labels_and_titles_are_legible_among_many_candidates(winners):
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    ballots = random_ballots(random.Random(1), None, 50, 300)
    figure = abcstruct.plot(make_profile(300, ballots, [10**3] * 50), winners, budget=0)
    figure.canvas.draw()
    pyplot.close(figure)
    for axes in figure.axes:
        ticks = axes.get_xticklabels()
        if len(winners) == 300:
            assert f"{len(ticks)} of the 300 winners are labelled" in axes.get_xlabel()
        else:
            assert sorted(labels(ticks)) == list(winners)
        boxes = [tick.get_window_extent() for tick in ticks]
        assert all(left.x1 <= right.x0 for left, right in pairwise(boxes))
        assert axes.get_tightbbox().x1 <= figure.bbox.x1
    legend = [text.get_text() for text in figure.axes[0].get_legend().get_texts()]
    assert legend == ["5%", "25%", "100% approve", "winner"]


def test_a_label_leads_to_its_column():
    before, _ = drawn(make_profile(200, [{0}]), [50, 51, 52])
    lines = [(line.xy[0], line.xyann[0]) for line in before.texts]
    assert lines == list(zip([50.5, 51.5, 52.5], before.get_xticks(), strict=True))


def test_names_are_not_mathtext_and_pyplot_gets_the_figure():
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    figure = abcstruct.plot(make_profile(2, [{0}], names=["$\\nocommand$", "a\x1bb"]))
    figure.canvas.draw()
    assert figure is pyplot.gcf()
    assert [t.get_text() for t in figure.axes[0].get_xticklabels()] == ["$\\nocommand$", "a\\x1bb"]
    pyplot.close(figure)


@pytest.mark.parametrize(
    ("ballots", "options", "error", "cause"),
    [
        ([], {}, ValueError, "no voters"),
        ([{0}], {"winners": 1}, TypeError, "committee"),
        ([{0}], {"winners": [2]}, ValueError, "0 to 1"),
        ([{0}], {"axes": Figure().subplots()}, ValueError, "pair of axes"),
        ([{0}], {"cand_names": "abc"}, ValueError, "3 names"),
        ([{0}], {"cost": "holes"}, ValueError, "Unknown cost"),
        ([{0}], {"budget": -1}, ValueError, "budget"),
    ],
)
def test_wrong_calls(ballots, options, error, cause):
    with pytest.raises(error, match=cause):
        abcstruct.plot(make_profile(2, ballots), **options)
