"""Several priors on one data set, with OLS and the LASSO beside them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np
import pandas as pd

from ..arrays import Ints, Progress
from ..datasets.dataset import Dataset
from ..engines import Method
from ..errors import InputError, quoted
from ..parts import Part
from ..posterior.posterior import Posterior
from ..priors import Prior
from ..scenario import Scenario
from .arguments import check_kinds
from .entries import CLASSICAL, THRESHOLD, Entry, Options, Recipe, run_entry

NOTABLE = 0.2  # a gap between two PIPs that is worth telling, even on one side of the threshold
_ERRORS = 3  # Monte Carlo standard errors that a gap must exceed


@dataclass(frozen=True, eq=False)
class Comparison:
    """`outcomes` holds, by label, each entry or the reason why it failed."""

    data: Dataset
    outcomes: Mapping[str, Entry | str]

    def __repr__(self) -> str:
        return f"Comparison({', '.join(self.outcomes)})"

    @property
    def entries(self) -> dict[str, Entry]:
        return {label: each for label, each in self.outcomes.items() if isinstance(each, Entry)}

    @property
    def failures(self) -> dict[str, str]:
        return {label: each for label, each in self.outcomes.items() if isinstance(each, str)}

    @property
    def posteriors(self) -> dict[str, Posterior]:
        results = {label: entry.result for label, entry in self.entries.items()}
        return {label: result for label, result in results.items() if isinstance(result, Posterior)}

    @property
    def with_pips(self) -> dict[str, Posterior]:
        return {label: post for label, post in self.posteriors.items() if post.has(Part.INCLUSION)}

    @cached_property
    def pip(self) -> pd.DataFrame:
        """Variables × priors. The classical methods have no PIPs."""
        return pd.DataFrame({label: post.pip for label, post in self.with_pips.items()}, self.data.index)

    @cached_property
    def selected(self) -> pd.DataFrame:
        """Variables × entries, by each entry's own rule. A variable that is always kept is no pick."""
        picks = {label: entry.selected & self.data.is_free for label, entry in self.entries.items()}
        return pd.DataFrame(picks, self.data.index)

    def coefficients(self, level: float = 0.95) -> pd.DataFrame:
        """By variable, each entry's estimate, lower and upper. A LASSO has no interval."""
        tables = {label: entry.intervals(level) for label, entry in self.entries.items()}
        return pd.concat(tables, axis=1) if tables else pd.DataFrame(index=self.data.index)

    def credible_sets(self, level: float = 0.95) -> pd.DataFrame:
        """Every accepted set × priors: its coverage, or NaN under a prior that does not give that set."""
        found: dict[tuple[str, ...], dict[str, float]] = {}
        for label, post in self.with_pips.items():
            for each in post.credible_sets(level):
                members = tuple(self.data.names[j] for j in sorted(self.data.positions(each.variables)))
                found.setdefault(members, {})[label] = each.coverage
        sets = sorted(found, key=self.data.positions)
        index = pd.Index(sets, name="variables", tupleize_cols=False)
        return pd.DataFrame([found[members] for members in sets], index, list(self.with_pips), float)

    def scores(self) -> pd.DataFrame:
        """By entry: variables selected, held-out RMSE and the seconds of the fit.

        With a known truth, also found, missed, false and the coefficient error, √Σ(estimate − truth)².
        """
        rows, truth = {}, self.data.truth
        for label, entry in self.entries.items():
            picked, errors = self.selected[label], entry.held_out_errors
            row = {"selected": picked.sum()}
            if truth is not None:
                row |= {
                    "found": (picked & (truth != 0)).sum(),
                    "missed": (~picked & self.data.is_free & (truth != 0)).sum(),
                    "false": (picked & (truth == 0)).sum(),
                    "coefficient_error": np.linalg.norm(entry.estimate - truth),
                }
            rmse = np.nan if errors is None else np.sqrt(np.mean(errors**2))
            rows[label] = row | {"held_out_rmse": rmse, "seconds": entry.seconds}
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("entry")

    @cached_property
    def disagreements(self) -> pd.DataFrame:
        """The variables whose PIPs lie either side of 0.5 or 0.2 apart, by more than Monte Carlo error.

        Each has the two priors that are furthest apart on it. The widest gap comes first.
        """
        errors = {label: post.pip_error for label, post in self.with_pips.items()}
        pip = {label: self.pip[label].to_numpy() for label in errors}
        rows = []
        for high, low in permutations(errors, 2):
            gap = pip[high] - pip[low]
            splits = (pip[high] > THRESHOLD) & (pip[low] <= THRESHOLD)
            real = gap > _ERRORS * np.hypot(errors[high], errors[low]) + 1e-9
            rows += [
                (self.data.names[j], high, pip[high][j], low, pip[low][j], gap[j])
                for j in np.flatnonzero(real & (splits | (gap >= NOTABLE)))
            ]
        table = pd.DataFrame(rows, columns=["variable", "highest", "high", "lowest", "low", "gap"])
        widest = table.sort_values("gap", ascending=False, kind="stable").drop_duplicates("variable")
        return widest.set_index("variable")

    def leading(self, count: int, truth: bool = True) -> Ints:
        """The positions of the `count` variables most worth showing, in the data's order."""
        weight = self.pip.to_numpy(float).max(axis=1, initial=0)
        weight = weight + 0.05 * self.selected.to_numpy(float).sum(axis=1)
        weight += NOTABLE * self.data.index.isin(self.disagreements.index)
        if truth and self.data.truth is not None:
            weight += 2 * (self.data.truth.to_numpy() != 0)
        return np.sort(np.argsort(-weight, kind="stable")[:count])


def compare(
    data: Dataset,
    priors: Mapping[str, Prior | tuple[Prior, Method]],
    seed: int = 0,
    standardize: bool = True,
    intercept: bool = True,
    *,
    classical: bool = True,
    progress: Progress | None = None,
) -> Comparison:
    """Fit each of `priors`, a prior or a (prior, method) by label, and if `classical` OLS and two LASSOs.

    Each is fitted again without a quarter of the rows, the same for all, for its held-out error.
    They run one after another, so that their times can be compared. One that fails is in `failures`.
    """
    check_kinds(data=data)
    if not isinstance(priors, Mapping) or not priors:
        raise InputError('priors must give at least one prior by label, such as {"SuSiE": SuSiE()}.')
    shared = Scenario(data=data, seed=seed, standardize=standardize, intercept=intercept)
    options = Options(shared.seed, shared.standardize, shared.intercept)
    recipes = {label: _recipe(label, given) for label, given in priors.items()}
    for label in CLASSICAL if classical else ():
        if recipes.setdefault(label, label) != label:
            raise InputError(f"The label {quoted(label)} belongs to a classical method. Choose another.")
    return Comparison(data, run_entries(data, recipes, options, progress or (lambda share: None)))


def run_entries(
    data: Dataset, recipes: Mapping[str, Recipe], options: Options, progress: Progress
) -> dict[str, Entry | str]:
    outcomes: dict[str, Entry | str] = {}
    for label, recipe in recipes.items():
        outcomes[label] = run_entry(
            data, recipe, options, lambda share: progress((len(outcomes) + share) / len(recipes))
        )
    return outcomes


def _recipe(label: object, given: object) -> Recipe:
    if not isinstance(label, str):
        raise InputError(f"Each label must be text, not {quoted(label)}.")
    match given:
        case Prior() as prior:
            return prior, prior.methods[0]()
        case (Prior() as prior, None):
            return prior, prior.methods[0]()
        case (Prior() as prior, Method() as method):
            return prior, method
    raise InputError(f"{quoted(label)} must be a prior or a pair (prior, method), not {quoted(given)}.")
