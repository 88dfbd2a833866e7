"""Draws of everything that a prior is about, for one design, from the model that `fit` assumes."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack

from ..arrays import Bools, Floats, Progress
from ..datasets.dataset import Dataset
from ..datasets.working import Working
from ..engines.algebra.scoring import DEPENDENT
from ..engines.algebra.spike_slab import SpikeSlab
from ..errors import InputError
from ..hyperpriors import Beta, InverseGamma
from ..priors import GPrior, Prior, SuSiE
from ..settings import at_least
from ..streams import checked_seed, stream
from .arguments import check_kinds
from .implied_prior import implied_size

STAND_IN_SIGMA2 = 1.0  # the whole variance of a standardised y
STAND_IN_TAU2 = 0.2  # for SuSiE: a fifth of it
_LARGEST_LOG = math.log(1e300)
_MOST_CELLS = 50_000_000
_MOST_TRIES = 200


@dataclass(frozen=True, eq=False)
class PriorDraws:
    """On the working scale, one row a draw. A setting that is fixed repeats its value."""

    pi: Floats | None  # None for SuSiE, and where it differs between blocks
    slab: Floats | None  # τ², g or 1/λ; None where it differs between blocks
    sigma2: Floats
    included: Bools
    beta: Floats
    scaled: bool  # whether β scales with σ
    r2: Floats  # var(Xβ) / (var(Xβ) + σ²), the variance being over the rows of X

    @property
    def relative_beta(self) -> Floats:
        """In the units that the prior is stated in: β/σ where it scales with σ, else β."""
        return self.beta / np.sqrt(self.sigma2)[:, None] if self.scaled else self.beta


def draw_prior(
    data: Dataset,
    prior: Prior,
    count: int = 1000,
    seed: int = 0,
    standardize: bool = True,
    intercept: bool = True,
    *,
    progress: Progress | None = None,
) -> PriorDraws:
    """Independent draws of the hyperparameters, indicators, coefficients and σ². Only X is used, never y.

    What is improper or estimated cannot be drawn: `stand_in` says what takes its place. A variance that a
    very vague prior sends beyond 10³⁰⁰ is held there.
    """
    check_kinds(data=data, prior=prior)
    count, rng = at_least(1).checked("count", count), stream(checked_seed(seed), "prior draws")
    if count * data.p > _MOST_CELLS:
        raise InputError(f"count × p is over the limit of {_MOST_CELLS:,}. Ask for fewer draws.")
    working, pi, slab = data.working(standardize, intercept), None, None
    beta: Floats
    if isinstance(prior, SuSiE):
        scaled, tau2 = False, prior.tau2 or STAND_IN_TAU2
        slab, sigma2 = np.full(count, tau2), np.full(count, prior.sigma2 or STAND_IN_SIGMA2)
        landed = np.zeros((count, data.p))
        for _ in range(prior.resolved(data).n_effects):
            landed[np.arange(count), rng.integers(data.p, size=count)] += 1
        included, beta = landed > 0, np.sqrt(landed * tau2) * rng.standard_normal(landed.shape)
    else:
        spike_slab = prior.spike_slab(data)
        sigma2 = _variances(spike_slab.sigma2 or STAND_IN_SIGMA2, count, rng)[:, 0]
        scaled, slabs = spike_slab.scaled, _variances(spike_slab.slab, count, rng)
        if spike_slab.zellner:
            sizes = implied_size(data, prior, intercept).to_numpy()
            chances, included, beta = _zellner(spike_slab, working, sizes, count, rng, progress)
            beta = beta * np.sqrt(slabs)
        else:
            chances = _chances(spike_slab, count, rng)
            included = rng.random((count, data.p)) < chances
            beta = np.sqrt(included * slabs + spike_slab.spike) * rng.standard_normal(included.shape)
        if scaled:
            beta *= np.sqrt(sigma2)[:, None]
        pi, slab = _common(chances), _common(slabs + spike_slab.spike)
    centred = data.working(standardize, True)
    r2 = _explained(centred, beta * (centred.x_scale / working.x_scale), sigma2)
    return PriorDraws(pi, slab, sigma2, included, beta, scaled, r2)


def stand_in(data: Dataset, prior: Prior) -> str:
    """A sentence on what takes the place of a setting that cannot be drawn; nothing if all can be."""
    if isinstance(prior, SuSiE):
        missing = [f"τ² = {STAND_IN_TAU2:g} for every effect"] if prior.tau2 is None else []
        missing += [f"σ² = {STAND_IN_SIGMA2:g}"] if prior.sigma2 is None else []
        if not missing:
            return ""
        return (
            f"What SuSiE estimates from the data has no prior, so this stands in: {' and '.join(missing)}. "
            "The size of the effects, and so R², depends on that choice."
        )
    if prior.spike_slab(data).sigma2 is not None:
        return ""
    return (
        f"p(σ²) ∝ 1/σ² is improper and cannot be drawn from, so σ² = {STAND_IN_SIGMA2:g} stands in. "
        "β/σ, the model's size and R² are the same whatever σ² is."
    )


def seconds_a_draw(data: Dataset, prior: Prior) -> float:
    """A rough guess, good to a factor of a few."""
    has_gram = data.working().has_gram
    seconds = 6e-8 * data.p + (1e-10 * data.p**2 if has_gram else 5e-10 * data.n * data.p)
    if isinstance(prior, GPrior):
        mean_square = implied_size(data, prior).to_numpy() @ np.arange(data.p + 1) ** 2
        seconds += 4e-5 + mean_square * (5e-8 + (0 if has_gram else 3e-11 * data.n))
    return seconds


def _variances(law: float | Floats | InverseGamma, count: int, rng: np.random.Generator) -> Floats:
    """A row a draw, with one column, or one a variable."""
    if not isinstance(law, InverseGamma):
        return np.tile(law, (count, 1))
    # Gamma(a) is Gamma(a + 1) × U^(1/a), whose logarithm stays in range however small a is.
    log_gamma = np.log(rng.standard_gamma(law.shape + 1, count)) - rng.standard_exponential(count) / law.shape
    return np.exp(np.minimum(math.log(law.scale) - log_gamma, _LARGEST_LOG))[:, None]


def _chances(spike_slab: SpikeSlab, count: int, rng: np.random.Generator) -> Floats:
    pi = spike_slab.pi
    return rng.beta(pi.a, pi.b, (count, 1)) if isinstance(pi, Beta) else np.tile(pi, (count, 1))


def _common(by_variable: Floats) -> Floats | None:
    return None if np.ptp(by_variable[0]) else by_variable[:, 0].copy()


def _zellner(
    spike_slab: SpikeSlab,
    working: Working,
    sizes: Floats,
    count: int,
    rng: np.random.Generator,
    progress: Progress | None,
) -> tuple[Floats, Bools, Floats]:
    """π, γ and β/(σ√g). Drawing the size first, and π given it, wastes no draw on a model too large."""
    included, beta = np.zeros((count, spike_slab.p), bool), np.zeros((count, spike_slab.p))
    below, lengths = np.cumsum(sizes), np.sqrt(working.squares)
    for row in range(count):
        if progress:
            progress(row / count)
        for _ in range(_MOST_TRIES):
            size = int(np.searchsorted(below, rng.random() * below[-1], side="right"))
            if not size:
                break
            members = rng.choice(spike_slab.p, size, replace=False)
            own = lengths[members]
            root, failed = lapack.dpotrf(working.gram_among(members) / np.outer(own, own))
            if not failed and root.diagonal().min() ** 2 > DEPENDENT:
                included[row, members] = True
                beta[row, members] = lapack.dtrtrs(root, rng.standard_normal(size))[0] / own
                break
        else:
            raise InputError(
                "Nearly every model that this π proposes has linearly dependent columns, which the g-prior "
                "rules out. Lower π, or leave the redundant columns out."
            )
    pi, k = spike_slab.pi, included.sum(axis=1, keepdims=True)
    chances = rng.beta(pi.a + k, pi.b + spike_slab.p - k) if isinstance(pi, Beta) else np.tile(pi, (count, 1))
    return chances, included, beta


def _explained(centred: Working, beta: Floats, sigma2: Floats) -> Floats:
    # Dividing by the largest of each draw keeps the squares of a vague prior's draws in range.
    sigma = np.sqrt(sigma2)
    unit = np.maximum(np.abs(beta).max(axis=1), sigma)
    beta = beta / unit[:, None]
    if centred.has_gram:
        squares = np.maximum(centred.fitted_squares(beta), 0)
    else:
        squares = np.array([np.sum(centred.times(row) ** 2) for row in beta])
    signal = squares / (centred.n - 1)
    return signal / (signal + (sigma / unit) ** 2)
