"""Right answers: stored ones, and a slow enumeration that shares no code with the engines."""

import itertools
import json
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy.special import betaln, logsumexp

import bvs_core as bvs
from bvs_core.links import Draft

REFERENCE = Path(__file__).parents[1] / "reference"
HARD_CASES = REFERENCE.with_name("hard_cases")


def cases(name):
    return json.loads((REFERENCE / f"{name}.json").read_text())["cases"]


def frame(name):
    return pd.read_csv(REFERENCE / f"{name}.csv")


@cache
def table(name):
    return bvs.Dataset(frame(name).drop(columns="y"), frame(name)["y"])


def hard_case(name, **options):
    return bvs.read_table(HARD_CASES / name, **options)


def remedied(scenario, caution):
    """What one click on the caution's button gives."""
    draft = Draft.of(scenario)
    draft.change(caution.remedy.changes)
    after, problems = draft.scenario()
    assert not problems
    return after


def setting(name, value):
    return (bvs.Beta if name == "pi" else bvs.InverseGamma)(*value) if isinstance(value, list) else value


def prior_of(case):
    return getattr(bvs, case["prior"])(**{name: setting(name, v) for name, v in case["settings"].items()})


def standardised(data):
    """X, y, and what takes a coefficient back to the data's units."""
    X, y = np.column_stack(data.blocks), data.y
    unit = y.std(ddof=1) / X.std(axis=0, ddof=1)
    return (X - X.mean(axis=0)) / X.std(axis=0, ddof=1), (y - y.mean()) / y.std(ddof=1), unit


def brute_force(data, pi, slab, sigma2=(0.01, 0.01), spike=0.0, max_size=None, always=(), odds=None):
    """Every model from its n × n covariance, on standardised data. A pair is a hyperprior.

    `always` holds positions, whose flat prior is a very wide normal here. `odds` has each variable's factor.
    """
    X, y, unit = standardised(data)
    (n, p), rows, free = X.shape, [], ~np.isin(np.arange(data.p), always)
    models = np.array(list(itertools.product(*([False, True] if one else [True] for one in free))))
    for model in models:
        variance = np.where(free, np.where(model, slab, spike), 1e4)
        covariance = np.eye(n) + (X * variance) @ X.T
        solved = np.linalg.solve(covariance, np.column_stack([y, X]))
        left, score = y @ solved[:, 0], -np.linalg.slogdet(covariance)[1] / 2
        if isinstance(sigma2, tuple):
            shape, scale = sigma2[0] + (n - 1 - len(always)) / 2, sigma2[1] + left / 2
            score, noise = score - shape * np.log(scale), scale / (shape - 1)
        else:
            score, noise = score - left / (2 * sigma2), sigma2
        if isinstance(pi, tuple):
            score += betaln(pi[0] + model[free].sum(), pi[1] + (~model).sum())
        else:
            score += np.log(np.where(model, pi, 1 - np.asarray(pi)))[free].sum()
        score += 0 if odds is None else np.log(odds) @ model
        mean = variance * (X.T @ solved[:, 0])
        spread = noise * (variance - variance**2 * np.einsum("ij,ij->j", X, solved[:, 1:]))
        rows.append((score, mean * unit, (spread + mean**2) * unit**2, noise))
    scores, means, seconds, noises = map(np.array, zip(*rows, strict=True))
    scores[models[:, free].sum(axis=1) > (max_size or p)] = -np.inf
    weights = np.exp(scores - logsumexp(scores))
    pip, mean = weights @ models, weights @ means
    mean_in = weights @ (means * models) / pip
    return SimpleNamespace(
        models=models,
        weights=weights,
        pip=pip,
        mean=mean,
        sd=np.sqrt(weights @ seconds - mean**2),
        mean_if_included=mean_in,
        sd_if_included=np.sqrt(weights @ (seconds * models) / pip - mean_in**2),
        sigma2=weights @ noises * data.y.var(ddof=1),
    )


def assert_within_monte_carlo_error(replicates, truth, slack=0.0):
    """Independent runs' mean is within 6 standard errors: for 16 runs, missed once in 40,000 by chance."""
    replicates = np.asarray(replicates, dtype=float)
    assert len(replicates) >= 16
    error = replicates.std(axis=0, ddof=1) / np.sqrt(len(replicates))
    np.testing.assert_array_less(np.abs(replicates.mean(axis=0) - truth), 6 * error + slack + 1e-10)
