"""The guess that decides whether a page asks before it fits."""

import pytest

import bvs_core as bvs
from bvs_core.priors import PRIORS


@pytest.mark.parametrize(
    ("prior", "on_a_grid"),
    [
        (bvs.PointMass(tau2=bvs.InverseGamma(1, 1)), True),
        (bvs.PointMass(scaled=False), True),
        (bvs.PointMass(scaled=False, sigma2=1), False),
        (bvs.GPrior(g="zellner-siow"), True),
        (bvs.GPrior(), False),
        (bvs.SVEN(w=[0.1, 0.2], lam=[1, 2]), False),
    ],
)
def test_enumeration_is_dearer_only_on_a_grid(prior, on_a_grid):
    seconds, usual = (bvs.Exact().seconds(each, 250, 20) for each in (prior, bvs.PointMass()))
    assert (seconds > usual) == on_a_grid


def test_a_learned_pi_on_few_rows_is_slow_and_the_classroom_is_not():
    data = bvs.load_dataset("gasoline")
    assert bvs.Gibbs().seconds(bvs.ContinuousMixture(), data.n, data.p) > 2
    assert bvs.Gibbs().seconds(bvs.GPrior(), data.n, data.p) < 1
    assert all(kind.methods[0]().seconds(kind(), 250, 30) < 0.1 for kind in PRIORS.values())
