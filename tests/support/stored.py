"""The scenarios that the stored files and links stand for."""

from dataclasses import replace

import bvs_core as bvs

OWN = bvs.Dataset([[1.5], [2.25], [4.125]], [7, 8, 6.5], names=["secret"])

# Version 1's defaults, spelt out so that a change of default fails here.
SIMULATION = bvs.Simulation(
    n=250, p=30, phi=0.05, n_effects=3, rho=0, structure="ar1", block_size=5, spread=False, x_mean=0,
    two_blocks=False, p2=100, n_effects2=2,
)  # fmt: skip
GIBBS = bvs.Gibbs(draws=2000, burn_in=250, thin=1, chains=4, sampler="collapsed")


def scenario(data, prior, method, seed=0, scaled=True):
    return bvs.Scenario(
        data=data, prior=prior, method=method, seed=seed, standardize=scaled, intercept=scaled
    )


STORED = {
    "point-mass": scenario(
        replace(SIMULATION, n=80, p=12, rho=0.6),
        bvs.PointMass(pi=bvs.Beta(1, 9), tau2=bvs.InverseGamma(0.5, 0.5), sigma2=0.8, scaled=False),
        replace(GIBBS, draws=300, chains=2),
        seed=2,
    ),
    "mixture": scenario(
        "cement",
        bvs.ContinuousMixture(pi=bvs.Beta(0.5, 0.5), tau2=100, epsilon=1e-4, sigma2=1),
        replace(GIBBS, draws=200, sampler="single-site"),
        scaled=False,
    ),
    "susie": scenario(
        replace(SIMULATION, n=100, p=50, phi=0.1, rho=0.9, structure="blocks", spread=True),
        bvs.SuSiE(n_effects=5, tau2=None, sigma2=0.5),
        bvs.IBSS(tol=1e-6, max_iter=500),
        seed=2,
    ),
    "sven": scenario(
        replace(SIMULATION, n=90, p=10, two_blocks=True, p2=20),
        bvs.SVEN(w=(0.1, None), lam=(None, 0.5)),
        bvs.Shotgun(n_temps=10, t_max=None, steps=20, min_neighbours=20, log_eps=-16, wam_threshold=0.5),
        seed=7,
    ),
    "g": scenario("cement", bvs.GPrior(g="zellner-siow", pi=0.3), bvs.Exact()),
    "lasso": scenario(replace(SIMULATION, p=8), bvs.BayesianLasso(lam=bvs.Gamma(2, 0.5)), GIBBS),
    "horseshoe": replace(scenario("diabetes", bvs.Horseshoe(tau=0.05), GIBBS), always=("age", "sex")),
    "upload": scenario(
        OWN, bvs.PointMass(pi=None, tau2=1, sigma2=bvs.InverseGamma(0.01, 0.01), scaled=True), GIBBS, seed=5
    ),
}
