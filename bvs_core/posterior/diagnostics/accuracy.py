"""How far an approximate posterior is from the exact one."""

import math

import numpy as np
import pandas as pd

from ...datasets.dataset import Dataset
from ...engines import Exact
from ...engines.enumeration.method import MOST_VARIABLES, MOST_VARIABLES_ON_A_GRID
from ...errors import InputError
from ...parts import Part
from ...priors import Prior
from ..base import BasePosterior


def why_no_exact(data: Dataset, prior: Prior) -> str | None:
    """Why there is no exact answer to compare with, if there is none."""
    if Exact not in prior.methods:
        return f"{prior.label} has no exact answer here, since it has no posterior over models to enumerate."
    data = data.free
    if not Exact().refusal(prior, data):
        return None
    if data.p > MOST_VARIABLES:
        return f"No exact answer: enumeration stops at {MOST_VARIABLES} predictors, and there are {data.p:,}."
    return (
        f"No exact answer: with a variance to integrate out numerically, enumeration stops at "
        f"{MOST_VARIABLES_ON_A_GRID} predictors, and there are {data.p}. Fix the variance, or lower p."
    )


def _check(post: BasePosterior, exact: BasePosterior) -> None:
    if not isinstance(exact, BasePosterior) or not exact.trace.weighs_every_model:
        raise InputError("exact must be a fit by Exact().")
    alike = exact.prior == post.prior and exact.data.names == post.data.names
    alike &= (exact.data.always, exact.data.prior_odds) == (post.data.always, post.data.prior_odds)
    if not (alike and exact.working.m == post.working.m and np.allclose(exact.working.xty, post.working.xty)):
        raise InputError("The exact fit must have the same data, prior and scaling as the one it checks.")


def pip_errors(post: BasePosterior, exact: BasePosterior) -> pd.Series:
    """Each PIP, less its exact value."""
    _check(post, exact)
    return (post.pip - exact.pip).rename("error")


def error_reading(post: BasePosterior, exact: BasePosterior) -> str:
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


def error_by_draws(post: BasePosterior, exact: BasePosterior) -> pd.DataFrame:
    """The largest and the root-mean-square PIP error, by the number of draws from all chains together."""
    _check(post, exact)
    if not post.has(Part.CHAINS):
        raise InputError(f"{post.method.label} has no chains. Fit by Gibbs() to follow the error by draws.")
    running = post.chains.running_pip.mean(axis=0)
    errors = running - exact.pip.to_numpy()
    return pd.DataFrame(
        {"largest": np.abs(errors).max(axis=1), "rms": np.sqrt((errors**2).mean(axis=1))},
        index=pd.Index(post.chains.checkpoints * post.trace.count, name="draws"),
    )


def share_found(post: BasePosterior, exact: BasePosterior) -> float:
    """The exact posterior probability of the models that a search kept.

    Its weights are exact probabilities divided by this share, so any one model gives the ratio.
    """
    _check(post, exact)
    if not post.has(Part.SEARCH):
        raise InputError(f"{post.method.label} is no search. Fit by Shotgun() to see the share found.")
    found, best = (post.evidence.log_posterior(fit.models.members(0)) for fit in (post, exact))
    return min(float(exact.models.probability[0] * math.exp(found - best) / post.models.probability[0]), 1.0)
