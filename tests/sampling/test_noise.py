import numpy as np
import pytest

from abcstruct import domain_names, sampling


def cells(profile):
    return np.array([[c in voter.approved for c in range(profile.num_cand)] for voter in profile])


@pytest.mark.parametrize("domain", domain_names())
def test_no_noise_changes_nothing_and_full_noise_everything(domain):
    plain = cells(sampling.sample(domain, 20, 7, seed=1))
    assert (cells(sampling.sample(domain, 20, 7, seed=1, noise=0)) == plain).all()
    assert (cells(sampling.sample(domain, 20, 7, seed=1, noise=1)) != plain).all()


def test_a_sample_is_that_of_its_sampler():
    profile = sampling.sample("CI", 20, 7, seed=1)
    assert [voter.approved for voter in profile] == sampling.candidate_interval(20, 7, seed=1)


def test_each_cell_is_flipped_independently_with_the_chance():
    plain = cells(sampling.sample("CI", 2000, 30, seed=1))
    noisy, again = (cells(sampling.sample("CI", 2000, 30, seed=1, noise=0.1)) for _ in range(2))
    flipped = noisy != plain
    assert (noisy == again).all()
    assert [flipped[plain].mean(), flipped[~plain].mean()] == pytest.approx([0.1, 0.1], abs=0.01)
    assert flipped.sum(axis=1).var() == pytest.approx(30 * 0.1 * 0.9, rel=0.15)
    assert flipped.mean(axis=0) == pytest.approx(0.1, abs=0.03)


@pytest.mark.parametrize(
    ("noise", "error"), [(-0.1, ValueError), (float("nan"), ValueError), ("0.1", TypeError)]
)
def test_bad_noise(noise, error):
    with pytest.raises(error, match="noise"):
        sampling.sample("CI", 5, 5, noise=noise)
