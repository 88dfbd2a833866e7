"""How far the computation can be trusted: a table for every method, and for Gibbs a verdict."""

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats, Ints
from ...engines.output.traces import Chains
from ...errors import listed
from ...parts import Part
from ..base import BasePosterior
from .computation import checks_made, unfinished
from .convergence import ALARM, PARAMETER_NAMES, SETTLED, advice, tamed, variable_rhat
from .series import classic_rhat, measures

ENOUGH = 400  # effective draws
PIP_ERROR = 0.02  # the largest Monte Carlo standard error of a PIP that passes
FAILED, SHORT = "not converged", "needs more draws"
_RARE = 0.05  # of the draws: with fewer away from one value, the 5% and 95% quantiles are both that value
_LEADING, _WORST = 30, 10


class Verdict(NamedTuple):
    grade: Literal["passed", "doubtful", "failed"]  # "failed" exactly when `post.cautions` says so too
    text: str


def diagnostics(post: BasePosterior) -> pd.DataFrame:
    """For Gibbs, R̂, ESS, MCSE and a status by quantity. For the other methods, facts of the run, as `value`.

    The quantities are the model size, the learned hyperparameters, and `beta[name]` and `gamma[name]` for
    each variable. Past 40 variables, they are the 30 with the highest PIPs and the 10 others with the
    highest R̂.
    """
    if post.has(Part.CHAINS):
        trace = post.chains
        rows = {name: diagnosed(values, name) for name, values in trace.parameters.items()}
        positions = _worth_diagnosing(post, trace)
        draws, shape = post.estimate.draws, (len(positions), trace.count, -1)
        coefficients = (draws.coefficients(positions) * trace.unit[positions]).T.reshape(shape)
        indicators = draws.indicators(positions).T.reshape(shape)
        for j, beta, gamma in zip(positions, coefficients, indicators, strict=True):
            name = post.data.names[j]
            rows[f"beta[{name}]"] = diagnosed(beta)
            if post.has(Part.INCLUSION):
                rows[f"gamma[{name}]"] = diagnosed(gamma.astype(float))
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("quantity")
    return pd.Series(post.trace.facts(), dtype=object).rename_axis("quantity").to_frame("value")


def _worth_diagnosing(post: BasePosterior, chains: Chains) -> Ints:
    by_pip = np.argsort(-post.prominence, kind="stable")
    leading, others = by_pip[:_LEADING], by_pip[_LEADING:]
    if len(others) > _WORST:
        others = others[np.argsort(-variable_rhat(post, chains)[others], kind="stable")[:_WORST]]
    return np.append(leading, others)


def diagnosed(values: Floats, parameter: str | None = None) -> dict[str, float | str]:
    """One row of the table, from chains × draws."""
    found = measures(values)
    if np.isnan(found.rhat):
        return {**found._asdict(), "status": "never moves"}
    if parameter:
        found = found._replace(rhat_split=classic_rhat(tamed(parameter, values)))
    if found.rhat_split > ALARM:
        status = FAILED
    elif (values != np.median(values)).mean() < _RARE:
        status = "rarely moves"
    elif max(found.rhat, found.rhat_split) > SETTLED or np.fmin(found.ess_bulk, found.ess_tail) < ENOUGH:
        status = SHORT
    else:
        status = "good"
    return {**found._asdict(), "status": status}


def subject(quantity: str) -> str:
    """The variable or the parameter that a row of the table is about."""
    return PARAMETER_NAMES.get(quantity) or quantity.partition("[")[2][:-1]


def verdict(post: BasePosterior, chains: Chains, table: pd.DataFrame) -> Verdict:
    """What the fit's chains and their `diagnostics` come to, and what to do about it."""
    if alarms := unfinished(post):
        return Verdict("failed", alarms[0])
    doubts, error = [], float(chains.pip_error.max())
    if chains.count * len(chains.rows) < ENOUGH:
        doubts.append(f"{chains.count * len(chains.rows):,} draws are too few to judge by")
    elif len(short := table[table["status"].isin([SHORT, FAILED])]):
        rhat, ess = short[["rhat", "rhat_split"]].max(axis=None), _fewest(short)
        signs = [f"R̂ up to {rhat:.3f}"] * int(rhat > SETTLED)
        signs += [f"as few as {ess:,.0f} effective draws"] * int(ess < ENOUGH)
        names = listed(dict.fromkeys(map(subject, short.index)), 4)
        doubts.append(f"mixing is slow for {names} ({', '.join(signs)})")
    if error > PIP_ERROR:
        doubts.append(f"a PIP has a Monte Carlo error of {error:.2g}")
    remedies = [advice(post)] if doubts else []
    if chains.count == 1:
        doubts.append("one chain cannot show that it is stuck")
        remedies.append("Run four chains.")
    if doubts:
        return Verdict("doubtful", f"Not yet sure: {listed(doubts)}. {' '.join(remedies)}")
    judged = table[table["status"] == "good"]
    figures = f"R̂ is at most {judged['rhat'].max():.3f} and ESS at least {_fewest(judged):,.0f}"
    precision = f"no PIP has a Monte Carlo error above {max(np.ceil(error * 1000), 1) / 1000:g}"
    findings = f"{precision} and, apart from what rarely moves, {figures}" if len(judged) else precision
    findings = findings if post.has(Part.INCLUSION) else figures
    return Verdict(
        "passed", f"The chains agree: {findings}. Nothing calls for a longer run. {checks_made(post)}".strip()
    )


def _fewest(table: pd.DataFrame) -> float:
    return float(table[["ess_bulk", "ess_tail"]].min().min())
