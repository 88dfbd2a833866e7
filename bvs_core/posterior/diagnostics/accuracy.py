"""How far an approximate posterior is from the exact one."""

import math

import numpy as np
import pandas as pd

from ...datasets.dataset import Dataset
from ...engines.enumeration.blocks import MOST_VARIABLES, MOST_VARIABLES_ON_A_GRID, refusal
from ...engines.output.traces import Chains, Enumeration, Search
from ...errors import InputError
from ...methods import Exact
from ...priors import Prior
from ..posterior import Posterior


def why_no_exact(data: Dataset, prior: Prior) -> str | None:
    """Why there is no exact answer to compare with, if there is none."""
    if Exact not in prior.methods:
        return (
            f"{prior.label} has no exact answer here: its posterior is over where each single effect sits, "
            "not over the 2ᵖ models that enumeration weighs."
        )
    if not refusal(prior.spike_slab(data)):
        return None
    if data.p > MOST_VARIABLES:
        return f"No exact answer: enumeration stops at {MOST_VARIABLES} predictors, and there are {data.p:,}."
    return (
        f"No exact answer: with a variance to integrate out numerically, enumeration stops at "
        f"{MOST_VARIABLES_ON_A_GRID} predictors, and there are {data.p}. Fix the variance, or lower p."
    )


def _check(post: Posterior, exact: Posterior) -> None:
    if not isinstance(exact, Posterior) or not isinstance(exact.trace, Enumeration):
        raise InputError("exact must be a fit by Exact().")
    alike = exact.prior == post.prior and exact.data.names == post.data.names
    if not (alike and exact.working.m == post.working.m and np.allclose(exact.working.xty, post.working.xty)):
        raise InputError("The exact fit must have the same data, prior and scaling as the one it checks.")


def pip_errors(post: Posterior, exact: Posterior) -> pd.Series:
    """Each PIP, less its exact value."""
    _check(post, exact)
    return (post.pip - exact.pip).rename("error")


def error_reading(post: Posterior, exact: Posterior) -> str:
    """The largest error in a sentence."""
    errors = pip_errors(post, exact).abs()
    name, largest = errors.idxmax(), errors.max()
    if largest < 1e-6:
        return f"{post.method.label} matches every exact PIP to within 0.000001."
    digits = max(3, 1 - math.floor(math.log10(largest)))
    return (
        f"The largest error is {largest:.{digits}f}, at {name}: {post.method.label} gives a PIP of "
        f"{post.pip[name]:.{digits}f}, and the exact one is {exact.pip[name]:.{digits}f}."
    )


def error_by_draws(post: Posterior, exact: Posterior) -> pd.DataFrame:
    """The largest and the root-mean-square PIP error, by the number of draws from all chains together."""
    _check(post, exact)
    if not isinstance(post.trace, Chains) or post.problem is None:
        raise InputError(f"{post.method.label} has no chains. Fit by Gibbs() to follow the error by draws.")
    running = post.trace.running_pip.mean(axis=0)
    for group, _ in post.problem.twins:  # as in the final PIPs
        running[:, group] = running[:, group].mean(axis=1, keepdims=True)
    errors = running - exact.pip.to_numpy()
    return pd.DataFrame(
        {"largest": np.abs(errors).max(axis=1), "rms": np.sqrt((errors**2).mean(axis=1))},
        index=pd.Index(post.trace.checkpoints * post.trace.count, name="draws"),
    )


def share_found(post: Posterior, exact: Posterior) -> float:
    """The exact posterior probability of the models that a search kept.

    Its weights are exact probabilities divided by this share, so any one model gives the ratio.
    """
    _check(post, exact)
    if not isinstance(post.trace, Search):
        raise InputError(f"{post.method.label} is no search. Fit by Shotgun() to see the share found.")
    found, best = (post.evidence.log_posterior(fit.models.members(0)) for fit in (post, exact))
    return min(float(exact.models.probability[0] * math.exp(found - best) / post.models.probability[0]), 1.0)
