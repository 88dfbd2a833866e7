"""What a lesson may say about a fit. docs/lesson-format.md describes each."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ..datasets.marginal import response_correlations
from ..engines import Exact
from ..errors import InputError
from ..least_squares import least_squares
from ..parts import Part
from ..posterior.credible_sets import CredibleSet
from ..posterior.diagnostics.convergence import variable_rhat
from ..posterior.diagnostics.series import measures
from ..posterior.posterior import Posterior
from ..posterior.prediction.predictive_checks import STATISTICS, predictive_checks, residuals
from ..scenario import Scenario
from ..studies.entries import LASSO, Options, run_entry

Names = tuple[str, ...]
_MOST_ENUMERATED = 16


@dataclass(eq=False)
class Fitted:
    """A scenario with its posterior. What is slow to derive from them is derived once."""

    scenario: Scenario
    post: Posterior

    def position(self, variable: str) -> int:
        return self.post.data.positions(str(variable))[0]

    def of(self, values: pd.Series, variable: str) -> float:
        return float(values.iloc[self.position(variable)])

    def names(self, chosen: pd.Series) -> Names:
        return tuple(chosen.index[chosen])

    def selected(self, fdr: float | None = None) -> Names:
        return tuple(sorted(self.post.selection(fdr=fdr).variables, key=self.position))

    @cached_property
    def summary(self) -> pd.DataFrame:
        return self.post.summary()

    @cached_property
    def sets(self) -> list[CredibleSet]:
        return self.post.credible_sets()

    @property
    def truth(self) -> pd.Series:
        if self.post.data.truth is None:
            raise InputError("Only simulated data have a known truth.")
        return self.post.data.truth

    @property
    def true(self) -> pd.Series:
        return self.truth != 0

    @property
    def pip(self) -> pd.Series:
        self.post.require(Part.INCLUSION)
        return self.post.pip

    @cached_property
    def exact_error(self) -> float:
        if self.post.data.p > _MOST_ENUMERATED:
            raise InputError(f"exact_error needs p of at most {_MOST_ENUMERATED}.")
        exact = replace(self.scenario, method=Exact()).fit(self.post.data)
        return float((self.post.pip - exact.pip).abs().max())

    @cached_property
    def surprising(self) -> Names:
        return tuple(STATISTICS[name] for name in predictive_checks(self.post).surprising)

    @cached_property
    def lasso_keeps(self) -> pd.Series:
        post, scenario = self.post, self.scenario
        options = Options(scenario.seed, scenario.standardize, scenario.intercept)
        lasso = run_entry(post.data, LASSO, options, lambda share: None)
        if isinstance(lasso, str):
            raise InputError(lasso)
        return lasso.selected


def _average(values: pd.Series, fit: Fitted, real: bool) -> float:
    """Over the true effects, or over the rest."""
    if not (chosen := fit.true == real).any():
        raise InputError(f"These data have no {'true effects' if real else 'variables without an effect'}.")
    return float(values[chosen].mean())


def _error(fit: Fitted) -> float:
    return float(np.sqrt(((fit.post.mean - fit.truth) ** 2).mean()))


def _correlations(fit: Fitted) -> pd.Series:
    return pd.Series(response_correlations(fit.post.data))


def _places(fit: Fitted, variables: Names) -> list[int]:
    if not isinstance(variables, tuple):
        raise InputError("Give it a list of variables, such as selected.")
    return fit.post.data.positions(variables)


def _any_of(fit: Fitted, *variables: str) -> float:
    included, weights = fit.post.joint
    columns = sparse.csr_array(included)[:, [fit.position(name) for name in variables]]
    return float(weights @ (columns.toarray() != 0).any(axis=1))


def _set_of(fit: Fitted, variable: str) -> Names:
    name = fit.post.data.names[fit.position(variable)]
    return next((one.variables for one in fit.sets if name in one.variables), ())


def _outside_sets(fit: Fitted) -> Names:
    return tuple(name for name in fit.selected() if not _set_of(fit, name))


def _effects_on(fit: Fitted) -> int:
    return int((fit.post.single_effects.tau2 > 0).sum())


def _switches(fit: Fitted) -> int:
    included = sparse.csr_array(fit.post.estimate.draws.included()).astype(np.int8)
    changes = abs(included[1:] - included[:-1]).sum(axis=1)
    within_a_chain = np.arange(1, included.shape[0]) % len(fit.post.chains.rows) != 0
    return int(changes[within_a_chain].sum())


def _t_value(fit: Fitted, variable: str) -> float:
    line = least_squares(fit.post.data, fit.scenario.intercept)
    return fit.of((line.estimate / line.se).reindex(fit.post.data.index), variable)


def _spread_ratio(fit: Fitted) -> float:
    residual = residuals(fit.post).sort_values("fitted")["residual"].to_numpy()
    third = max(len(residual) // 3, 2)
    return float(residual[-third:].std()) / float(residual[:third].std())


def _column(name: str) -> Callable[[Fitted, str], float]:
    return lambda fit, variable: fit.of(fit.summary[name], variable)


OF_FIT: dict[str, Callable[[Fitted], Any]] = {
    "n": lambda fit: fit.post.data.n,
    "p": lambda fit: fit.post.data.p,
    "size": lambda fit: float(fit.pip.sum()),
    "lowest_pip": lambda fit: float(fit.pip.min()),
    "true_pip": lambda fit: _average(fit.pip, fit, True),
    "null_pip": lambda fit: _average(fit.pip, fit, False),
    "true_mean": lambda fit: _average(fit.post.mean.abs(), fit, True),
    "null_mean": lambda fit: _average(fit.post.mean.abs(), fit, False),
    "true_shrinkage": lambda fit: _average(fit.post.shrinkage, fit, True),
    "null_shrinkage": lambda fit: _average(fit.post.shrinkage, fit, False),
    "error": _error,
    "zeros": lambda fit: int((fit.post.mean == 0).sum()),
    "clear_of_zero": lambda fit: fit.names((fit.summary["lower"] > 0) | (fit.summary["upper"] < 0)),
    "cautions": lambda fit: len(fit.post.cautions),
    "selected": lambda fit: fit.selected(),
    "true_model": lambda fit: fit.names(fit.true),
    "sets": lambda fit: len(fit.sets),
    "outside_sets": _outside_sets,
    "effects_on": _effects_on,
    "map_model": lambda fit: tuple(sorted(fit.post.map_model, key=fit.position)),
    "wam_model": lambda fit: fit.post.wam_model,
    "top_probability": lambda fit: float(fit.post.models.probability[0]),
    "models_kept": lambda fit: len(fit.post.models.probability),
    "rhat": lambda fit: float(variable_rhat(fit.post, fit.post.chains).max()),
    "least_settled": lambda fit: fit.post.data.names[variable_rhat(fit.post, fit.post.chains).argmax()],
    "switches": _switches,
    "exact_error": lambda fit: fit.exact_error,
    "surprising": lambda fit: fit.surprising,
    "spread_ratio": _spread_ratio,
    "lasso_model": lambda fit: fit.names(fit.lasso_keeps),
}
WITH_ARGUMENT: dict[str, Callable[..., Any]] = {
    "pip": lambda fit, variable: fit.of(fit.pip, variable),
    **{name: _column(name) for name in ("mean", "mean_if_included", "lower", "upper")},
    "t_value": _t_value,
    "correlation": lambda fit, variable: fit.of(_correlations(fit), variable),
    "correlation_rank": lambda fit, variable: fit.of(
        _correlations(fit).abs().rank(ascending=False), variable
    ),
    "set_of": _set_of,
    "within_fdr": lambda fit, rate: fit.selected(rate),
    "expected_false": lambda fit, variables: float((1 - fit.pip.iloc[_places(fit, variables)]).sum()),
    "really_false": lambda fit, variables: int((~fit.true.iloc[_places(fit, variables)]).sum()),
    "ess": lambda fit, variable: float(
        measures(fit.post.chains.coefficient(fit.position(variable))).ess_bulk
    ),
}
OF_VARIABLES: dict[str, Callable[..., Any]] = {"any_of": _any_of}

QUANTITIES: dict[str, Callable[..., Any]] = {**OF_FIT, **WITH_ARGUMENT, **OF_VARIABLES}
ARGUMENTS: dict[str, range | None] = {
    **dict.fromkeys(OF_FIT),
    **dict.fromkeys(WITH_ARGUMENT, range(1, 2)),
    **dict.fromkeys(OF_VARIABLES, range(1, 21)),
}
