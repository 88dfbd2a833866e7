"""Draws of everything that a prior is about, for one design, from the model that `fit` assumes."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Progress
from ..datasets.dataset import Dataset
from ..datasets.working import Working
from ..errors import InputError
from ..priors import Prior
from ..settings import at_least
from ..streams import checked_seed, stream
from .arguments import check_kinds

_MOST_CELLS = 50_000_000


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

    What is improper or estimated cannot be drawn: `prior.stand_in` says what takes its place. A variance
    that a very vague prior sends beyond 10³⁰⁰ is held there.
    """
    check_kinds(data=data, prior=prior)
    count, rng = at_least(1).checked("count", count), stream(checked_seed(seed), "prior draws")
    if count * data.p > _MOST_CELLS:
        raise InputError(f"count × p is over the limit of {_MOST_CELLS:,}. Ask for fewer draws.")
    working, centred, data = (
        data.adjusted(standardize, intercept),
        data.adjusted(standardize, True),
        data.free,
    )
    drawn = prior.draw(data, working, count, rng, progress or (lambda share: None))
    r2 = _explained(centred, drawn.beta * (centred.x_scale / working.x_scale), drawn.sigma2)
    included = np.ones(drawn.beta.shape, bool) if drawn.included is None else drawn.included
    return PriorDraws(drawn.pi, drawn.slab, drawn.sigma2, included, drawn.beta, drawn.scaled, r2)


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
