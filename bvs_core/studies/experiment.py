"""One repeatable experiment: make a truth, simulate y from it, fit, and count what came true."""

from dataclasses import dataclass, replace
from typing import NamedTuple, cast

import numpy as np
from scipy import sparse

from ..arrays import Bools, Floats, Matrix, Progress
from ..datasets.dataset import Dataset
from ..datasets.simulation import Simulation
from ..engines import Exact, Gibbs, Method
from ..engines.method import OverModels
from ..errors import InputError, quoted
from ..fitting import fit
from ..parts import Part
from ..posterior.posterior import Posterior
from ..posterior.selection import Rule
from ..priors import Prior
from ..scenario import Scenario
from ..settings import PROBABILITY, at_least
from ..streams import stream
from .arguments import check_kinds
from .prior_draws import draw_prior

BINS = 10
THRESHOLDS = np.arange(100) / 100
RATES = (0.05, 0.1, 0.2)  # of false discoveries
_LARGEST_EFFECT = 1e6  # in noise SDs; beyond it, rounding swallows the noise in a sum of squares
_MOST_ENUMERATED = 10


class Tally(NamedTuple):
    """The counts of one repeat; of a study, with a row for each repeat. Their size does not depend on p."""

    in_bin: Floats  # variables by PIP: up to 0.1, above that and up to 0.2, …
    true_in_bin: Floats
    pip_in_bin: Floats  # the sum of their PIPs
    variance_in_bin: Floats  # the sum of PIP × (1 − PIP)
    selected: Floats  # variables with a PIP above each of THRESHOLDS
    true_selected: Floats
    sets: Floats  # credible sets
    true_sets: Floats  # those that hold an effect
    set_probability: Floats  # the sum of what they claim
    set_members: Floats
    covered: Floats  # intervals that hold their coefficient
    true_covered: Floats  # those of true effects
    variables: Floats
    effects: Floats
    promised: Floats  # at each of RATES: the false discovery rate that the selection claims,
    false_share: Floats  # the share of it that is false,
    picks: Floats  # and its size


@dataclass(frozen=True, eq=False)
class Experiment:
    """X is the same in every repeat. The truth (if it is drawn), the noise and the fit's draws are new."""

    scenario: Scenario  # with the prior that is fitted
    design: Dataset
    source: Prior | None  # of the truth; None for the simulator's coefficients
    level: float
    notes: tuple[str, ...]  # on what stands in

    @classmethod
    def of(
        cls, scenario: Scenario, truth: str | Prior, level: float, rows: int | None, data: Dataset | None
    ) -> "Experiment":
        check_kinds(scenario=scenario)
        if not isinstance(truth, Prior) and not (isinstance(truth, str) and truth in ("prior", "simulator")):
            raise InputError(f'truth must be "prior", "simulator" or a prior, not {quoted(truth)}.')
        if truth == "simulator" and not isinstance(scenario.data, Simulation):
            raise InputError(
                "Nobody knows the true effects in real data, so the simulator has none to fix. "
                "Draw the truth from a prior, which keeps these predictors, or choose simulated data."
            )
        level, design = PROBABILITY.checked("level", level), data or scenario.dataset()
        if rows is not None and (rows := at_least(3).checked("rows", rows)) < design.n:
            kept = np.sort(stream(scenario.seed, "study rows").permutation(design.n)[:rows])
            # No repeat uses the data's own y, which may be constant in so few rows.
            design = Dataset(
                design.blocks_at(kept), np.arange(rows), names=design.names, truth=design.truth
            ).knowing(design.always, dict(design.prior_odds))
        source, notes = None, []
        if truth != "simulator":
            prior, note = scenario.prior.drawable()
            scenario = replace(scenario, prior=prior)
            source, own_note = truth.drawable() if isinstance(truth, Prior) else (prior, "")
            notes = [note, own_note, source.stand_in(design)]
        if reason := scenario.method.refusal(scenario.prior, design):
            raise InputError(reason)
        return cls(scenario, design, source, level, tuple(dict.fromkeys(filter(None, notes))))

    @property
    def seconds(self) -> float:
        """A rough guess at the time of one repeat."""
        design, scenario = self.design, self.scenario
        return 0.008 + scenario.method.seconds(scenario.prior, design.n, design.p)

    def run(self, repeats: range, progress: Progress | None = None) -> list[Tally]:
        tallies: list[Tally] = []
        for index in repeats:
            if progress:
                progress(len(tallies) / len(repeats))
            post, beta, included = self.repeat(index, progress)
            tallies.append(tally(post, beta, included, self.level))
        return tallies

    def repeat(self, index: int, progress: Progress | None = None) -> tuple[Posterior, Floats, Bools]:
        """The posterior, the true coefficients and the true indicators of one repeat."""
        scenario, design = self.scenario, self.design
        rng = stream(scenario.seed, "repeat", index)
        seed, noise = int(rng.integers(2**63)), rng.standard_normal(design.n)
        if self.source is None:
            assert design.truth is not None
            beta, blocks, standardize = design.truth.to_numpy(), design.blocks, scenario.standardize
            included, y = beta != 0, design.working(False, False).times(beta) + noise
        else:
            drawn = draw_prior(design, self.source, 1, seed, scenario.standardize, scenario.intercept)
            # A flat prior cannot be drawn from, and the others' posterior does not depend on that draw.
            beta, included, free = np.zeros(design.p), np.ones(design.p, bool), design.is_free
            beta[free], included[free], sigma = drawn.beta[0], drawn.included[0], np.sqrt(drawn.sigma2[0])
            if np.abs(beta).max() > _LARGEST_EFFECT * sigma:
                raise InputError(
                    "The prior is so vague that it drew an effect over a million times the noise's SD, "
                    "which cannot be fitted accurately. Narrow the slab, or the prior on its variance."
                )
            working = design.working(scenario.standardize, scenario.intercept)
            # Dividing y by its own SD would change the model, so X alone is scaled, and here.
            blocks, standardize = _divided(design, working.x_scale), False
            y = working.times(beta) + sigma * noise
        data = Dataset(blocks, y, names=design.names).knowing(design.always, dict(design.prior_odds))
        post = fit(
            data, scenario.prior, scenario.method, seed, standardize, scenario.intercept, progress=progress
        )
        return post, beta, included


def tally(post: Posterior, beta: Floats, included: Bools, level: float) -> Tally:
    """Variables that are always kept count for nothing, and a prior without PIPs only for its intervals."""
    free, post, selects = post.data.is_free, post.free, post.has(Part.INCLUSION)
    beta, included = beta[free], included[free]
    pip, true = (
        np.clip(post.estimate.moments.pip, 0, 1)[: post.data.p * selects],
        included[: post.data.p * selects],
    )
    bins = np.searchsorted(np.arange(1, BINS) / BINS, pip)
    above = pip[:, None] > THRESHOLDS
    sets = post.credible_sets(level) if selects else []
    picked = [Rule(fdr=rate).picks(pip) for rate in RATES]
    lower, upper = post.estimate.draws.quantiles([(1 - level) / 2, (1 + level) / 2]) * post.working.unit
    covered = (lower <= beta) & (beta <= upper)
    counts = (
        *(np.bincount(bins, weights, BINS) for weights in (None, true, pip, pip * (1 - pip))),
        above.sum(axis=0),
        above[true].sum(axis=0),
        len(sets),
        sum(included[post.data.positions(one.variables)].any() for one in sets),
        sum(one.coverage for one in sets),
        sum(len(one.variables) for one in sets),
        covered.sum(),
        covered[included].sum(),
        len(included),
        included.sum(),
        *([wrong[picks].sum() / max(picks.sum(), 1) for picks in picked] for wrong in (1 - pip, ~true)),
        [picks.sum() for picks in picked],
    )
    return Tally(*(np.asarray(count, float) for count in counts))


def quick_method(scenario: Scenario, data: Dataset) -> Method:
    """For a live study: enumeration where it is cheap, else short chains. A changed method is kept."""
    if scenario.method != Gibbs():
        return scenario.method
    if data.free.p <= _MOST_ENUMERATED and _is_closed_form(scenario.prior):
        return Exact()
    if scenario.prior.needs_long_chains:
        return scenario.method
    return Gibbs(draws=500, burn_in=50, chains=1)


def _is_closed_form(prior: Prior) -> bool:
    return Exact in prior.methods and not cast(OverModels, prior).outline.needs_grid


def _divided(data: Dataset, scale: Floats) -> list[Matrix]:
    scales = np.split(scale, np.cumsum(data.block_sizes)[:-1])
    return [
        block @ sparse.diags_array(1 / own) if sparse.issparse(block) else block / own
        for block, own in zip(data.blocks, scales, strict=True)
    ]
