"""The draws of π, σ² and τ² that end a Gibbs sweep, in words."""

from typing import NamedTuple

from bvs_core.errors import counted
from bvs_core.formats import number
from bvs_core.hyperpriors import Beta, HyperG, InverseGamma
from bvs_core.recordings.gibbs import GibbsRecording


class Step(NamedTuple):
    symbol: str
    says: str
    formula: list[str]


def hyperparameter_steps(recording: GibbsRecording, row: int) -> list[Step]:
    """In the order in which the sampler draws them. What is fixed has no step."""
    draws = (_pi, _sigma2) if recording.single_site else (_sigma2, _slab, _pi)
    return [step for draw in draws if (step := draw(recording, row))]


def _step(symbol: str, why: str, law: str, numbers: str, value: float) -> Step:
    says = f"{why}, {symbol} is drawn from {numbers}, and comes out at {number(value)}."
    return Step(symbol, says, [law, f"  = {numbers}", f"Drawn: {symbol} = {number(value)}"])


def _pi(recording: GibbsRecording, row: int) -> Step | None:
    prior, k, p = recording.problem.spike_slab.pi, int(recording.models[row].sum()), recording.problem.p
    if not isinstance(prior, Beta):
        return None
    law, numbers = "π | γ ~ Beta(a + k, b + p − k)", f"Beta({prior.a + k:g}, {prior.b + p - k:g})"
    why = f"With {k:,} of {counted(p, 'variable')} in the model"
    return _step("π", why, law, numbers, recording.outcomes[row].drawn.pi)


def _sigma2(recording: GibbsRecording, row: int) -> Step | None:
    problem, sweep = recording.problem, recording.outcomes[row]
    if problem.spike_slab.known_sigma2:
        return None
    shape, why, law = problem.regression.power, "Given the model", "σ² | γ ~ IG(a₀ + m/2, b₀ + S/2)"
    if problem.spike_slab.bic:
        law = "σ² | γ ~ IG(n/2, RSS/2)"
    elif recording.single_site:
        shape, why = shape + problem.p / 2, "Given the coefficients"
        law = "σ² | β, γ ~ IG(a₀ + (m + p)/2, b₀ + (‖y − Xβ‖² + Σβⱼ²/vⱼ)/2)"
    elif problem.spike_slab.sigma2_in_ridge:
        why, law = "Given newly drawn coefficients", "σ² | β ~ IG(a₀ + m/2, b₀ + ‖y − Xβ‖²/2)"
    return _step("σ²", why, law, f"InverseGamma({shape:.4g}, {sweep.sigma2_scale:.4g})", sweep.drawn.sigma2)


def _slab(recording: GibbsRecording, row: int) -> Step | None:
    spike_slab, sweep = recording.problem.spike_slab, recording.outcomes[row]
    if not isinstance(prior := spike_slab.slab, InverseGamma):
        return None
    symbol, squares = ("g", "‖Xβ‖²") if spike_slab.zellner else ("τ²", "βᵀβ")
    law = f"{symbol} | β, σ² ~ IG(shape + k/2, scale + {squares}/{'(2σ²)' if spike_slab.scaled else '2'})"
    numbers = f"InverseGamma({prior.shape + recording.models[row].sum() / 2:.4g}, {sweep.slab_scale:.4g})"
    why = "Given newly drawn coefficients" + " and a newly drawn scale" * isinstance(prior, HyperG)
    return _step(symbol, why, law, numbers, sweep.drawn.slab)
