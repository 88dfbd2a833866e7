"""The Gibbs sampler of the shrinkage priors, compiled. `textbook/shrinkage.py` is the same in plain NumPy.

With v = tw the prior variances, β and σ² integrate out through one matrix, B = I + tK:

    log p(y | t, w) = −½ log|B| − (m/2) log S

For p ≤ n, K = W^½GW^½ and S = yᵀy − t uᵀB⁻¹u with u = W^½c. For p > n, K = XWXᵀ and S = yᵀB⁻¹y. A sweep
moves t by a Metropolis step on that, since t given β would barely move. It then draws σ² and β, and
moves each wⱼ.
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...jit import compiled, compiled_inside
from ..algebra.scoring import SMALLEST_RESIDUAL

_SMALLEST, _LARGEST = 1e-30, 1e30  # of a variance
_NOTICEABLE = 3.0  # the squared z-score of an estimate that may ask for a large variance
_MOST_INFORMATION = 1e12  # xᵀx v. Beyond it the prior is flat, and B would lose its identity to rounding


class Target(NamedTuple):
    wide: bool  # whether p > n
    matrix: Floats  # X if so, and else G
    columns: Floats  # its transpose
    vector: Floats  # y if so, and else c
    squares: Floats
    yy: float
    m: float
    horseshoe: bool
    learns: bool  # t
    shape: float  # of the LASSO's prior on λ²,
    rate: float  # with its rate; or the square of the horseshoe's scale


class State(NamedTuple):
    local: Floats  # w
    overall: Floats  # one cell: t
    beta: Floats
    mean: Floats  # of β given v


class Scratch(NamedTuple):
    root: Floats  # of w
    scaled: Floats  # XW^½, if wide
    kernel: Floats  # K, its lower triangle
    given: Floats  # u, or y
    factors: Floats  # two Cholesky factors of B: at t, and at the proposal
    solved: Floats  # L⁻¹ `given` for each, and a third row to work in


class Log(NamedTuple):
    """The tables have a row for each stored sweep. The sums leave out the burn-in."""

    burn_in: int
    thin: int
    beta: Floats
    sigma2: Floats
    overall: Floats
    mean: Floats
    second: Floats
    shrinkage: Floats


def scratch_for(target: Target) -> Scratch:
    size, p = len(target.vector), len(target.squares)
    scaled = np.empty((size, p) if target.wide else (0, 0))
    return Scratch(
        np.empty(p),
        scaled,
        np.empty((size, size)),
        np.empty(size),
        np.zeros((2, size, size)),
        np.empty((3, size)),
    )


@compiled_inside
def _dot(first: Floats, second: Floats, count: int) -> float:
    total = 0.0
    for i in range(count):
        total += first[i] * second[i]
    return total


@compiled_inside
def _outer_products(rows: Floats, out: Floats) -> None:
    """The lower triangle of their Gram matrix, two rows by four at a time to spare the memory."""
    n, p = rows.shape
    for i in range(0, n, 2):
        i1 = min(i + 1, n - 1)
        for k in range(0, i1 + 1, 4):
            k1, k2, k3 = min(k + 1, n - 1), min(k + 2, n - 1), min(k + 3, n - 1)
            a, b, c, d, e, f = rows[i], rows[i1], rows[k], rows[k1], rows[k2], rows[k3]
            ac = ad = ae = af = bc = bd = be = bf = 0.0
            for j in range(p):
                ac, ad, ae, af = ac + a[j] * c[j], ad + a[j] * d[j], ae + a[j] * e[j], af + a[j] * f[j]
                bc, bd, be, bf = bc + b[j] * c[j], bd + b[j] * d[j], be + b[j] * e[j], bf + b[j] * f[j]
            out[i, k], out[i, k1], out[i, k2], out[i, k3] = ac, ad, ae, af
            out[i1, k], out[i1, k1], out[i1, k2], out[i1, k3] = bc, bd, be, bf


@compiled_inside
def _form_kernel(target: Target, local: Floats, scratch: Scratch) -> None:
    root, size = scratch.root, len(target.vector)
    for j in range(len(local)):
        root[j] = math.sqrt(local[j])
    for i in range(size):
        scratch.given[i] = target.vector[i] * (1.0 if target.wide else root[i])
        row, out = target.matrix[i], scratch.scaled[i] if target.wide else scratch.kernel[i]
        weight = 1.0 if target.wide else root[i]
        for j in range(len(root)):
            out[j] = weight * row[j] * root[j]
    if target.wide:
        _outer_products(scratch.scaled, scratch.kernel)


@compiled_inside
def _forward(factor: Floats, vector: Floats, out: Floats) -> None:
    for i in range(len(out)):
        out[i] = (vector[i] - _dot(factor[i], out, i)) / factor[i, i]


@compiled_inside
def _backward(factor: Floats, vector: Floats) -> None:
    """In place: L⁻ᵀ times it."""
    for i in range(len(vector) - 1, -1, -1):
        value = vector[i] = vector[i] / factor[i, i]
        row = factor[i]
        for k in range(i):
            vector[k] -= value * row[k]


@compiled_inside
def _factorise(kernel: Floats, t: float, factor: Floats) -> float:
    """Cholesky's factor of I + tK, four rows at a time to share the work. Returns its log determinant."""
    size, log_determinant = len(kernel), 0.0
    for k in range(size):
        pivot = factor[k]
        pivot[k] = math.sqrt(max(1 + t * kernel[k, k] - _dot(pivot, pivot, k), 1.0))
        log_determinant += math.log(pivot[k])
        inverse = 1 / pivot[k]
        for i in range(k + 1, size, 4):
            i1, i2, i3 = min(i + 1, size - 1), min(i + 2, size - 1), min(i + 3, size - 1)
            a, b, c, d = factor[i], factor[i1], factor[i2], factor[i3]
            ap = bp = cp = dp = 0.0
            for j in range(k):
                ap, bp, cp, dp = (
                    ap + a[j] * pivot[j],
                    bp + b[j] * pivot[j],
                    cp + c[j] * pivot[j],
                    dp + d[j] * pivot[j],
                )
            a[k], b[k] = (t * kernel[i, k] - ap) * inverse, (t * kernel[i1, k] - bp) * inverse
            c[k], d[k] = (t * kernel[i2, k] - cp) * inverse, (t * kernel[i3, k] - dp) * inverse
    return log_determinant


@compiled_inside
def _weigh(target: Target, scratch: Scratch, t: float, slot: int) -> tuple[float, float]:
    """Factorise B into a slot. Returns the log marginal likelihood, and S."""
    factor, size = scratch.factors[slot], len(scratch.given)
    log_determinant = _factorise(scratch.kernel, t, factor)
    _forward(factor, scratch.given, scratch.solved[slot])
    squares = _dot(scratch.solved[slot], scratch.solved[slot], size)
    left = max(squares if target.wide else target.yy - t * squares, SMALLEST_RESIDUAL * target.yy)
    return -log_determinant - target.m / 2 * math.log(left), left


@compiled_inside
def _log_prior(target: Target, t: float) -> float:
    """The density of log t."""
    if target.horseshoe:
        return 0.5 * math.log(t) - math.log1p(t / target.rate)
    return -target.shape * math.log(t) - target.rate / t


@compiled_inside
def _move_overall(
    target: Target, state: State, scratch: Scratch, rng: np.random.Generator
) -> tuple[int, float]:
    """Returns the slot whose factor holds, and its S. The stride is random, to suit any posterior."""
    t = state.overall[0]
    score, left = _weigh(target, scratch, t, 0)
    if not target.learns:
        return 0, left
    stride = 0.3 + 1.7 * rng.random()
    new = min(max(t * math.exp(stride * rng.standard_normal()), _SMALLEST), _LARGEST)
    new_score, new_left = _weigh(target, scratch, new, 1)
    if -rng.standard_exponential() < new_score + _log_prior(target, new) - score - _log_prior(target, t):
        state.overall[0] = new
        return 1, new_left
    return 0, left


@compiled_inside
def _draw_coefficients(
    target: Target, state: State, scratch: Scratch, slot: int, sd: float, rng: np.random.Generator
) -> None:
    """For p > n: draw β and y from the prior, and correct β by their gap (Bhattacharya et al. 2016)."""
    factor, solved, noise, t = (
        scratch.factors[slot],
        scratch.solved[slot],
        scratch.solved[2],
        state.overall[0],
    )
    beta, mean, root, size, p = state.beta, state.mean, scratch.root, len(solved), len(state.beta)
    _backward(factor, solved)
    for j in range(p):
        beta[j] = sd * rng.standard_normal()
    if not target.wide:
        _backward(factor, beta)
        for j in range(p):
            mean[j] = t * root[j] * solved[j]
            beta[j] = mean[j] + math.sqrt(t) * root[j] * beta[j]
        return
    for i in range(size):
        noise[i] = math.sqrt(t) * _dot(scratch.scaled[i], beta, p) + sd * rng.standard_normal()
    _forward(factor, noise, noise)
    _backward(factor, noise)
    for j in range(p):
        mean[j], beta[j] = 0.0, beta[j] / math.sqrt(t)
    for i in range(size):
        row = scratch.scaled[i]
        for j in range(p):
            mean[j] += solved[i] * row[j]
            beta[j] -= noise[i] * row[j]
    for j in range(p):
        mean[j] *= t * root[j]
        beta[j] = mean[j] + t * root[j] * beta[j]


@compiled_inside
def _log_odds_of_local(w: float, reach: float, information: float, z2: float) -> float:
    """The log of wⱼ's conditional density over that of its proposal."""
    share = 1 / (1 + information * w)
    return math.log(math.sqrt(share) / (1 + reach * (1 + w) / (reach**2 + w))) - z2 * share / 2


@compiled_inside
def _move_horseshoe(
    target: Target, state: State, scratch: Scratch, sd: float, rng: np.random.Generator
) -> None:
    """Each wⱼ with its own βⱼ integrated out, or a small one of each would hold the other down.

    √wⱼ is proposed from its prior, or else from a half-Cauchy that reaches as far as the data ask.
    """
    beta, residual, t = state.beta, scratch.solved[2], state.overall[0]
    size, p = len(residual), len(beta)
    for i in range(size if target.wide else 0):
        residual[i] = target.vector[i] - _dot(target.matrix[i], beta, p)
    for j in range(p):
        column, squares = target.columns[j], target.squares[j]
        left = _dot(column, residual, size) if target.wide else target.vector[j] - _dot(column, beta, p)
        estimate = beta[j] + left / squares
        z2, information = squares * (estimate / sd) ** 2, t * squares
        reach = math.sqrt(max(z2 / information, 1.0)) if z2 > _NOTICEABLE else 1.0
        new = ((reach if rng.random() < 0.5 else 1.0) * rng.standard_normal() / rng.standard_normal()) ** 2
        new = min(max(new, _SMALLEST), _MOST_INFORMATION / information)
        gain = _log_odds_of_local(new, reach, information, z2) - _log_odds_of_local(
            state.local[j], reach, information, z2
        )
        if -rng.standard_exponential() < gain:
            state.local[j] = new
        kept = information * state.local[j] / (1 + information * state.local[j])
        change = kept * estimate + sd * math.sqrt(kept / squares) * rng.standard_normal() - beta[j]
        beta[j] += change
        for i in range(size if target.wide else 0):
            residual[i] -= change * column[i]


@compiled_inside
def _move_lasso(target: Target, state: State, sd: float, rng: np.random.Generator) -> None:
    """1/wⱼ is inverse Gaussian with mean 1/|z|, drawn as by Michael, Schucany and Haas (1976)."""
    t, total = state.overall[0], 0.0
    for j in range(len(state.local)):
        z, half = abs(state.beta[j]) / (sd * math.sqrt(t)), rng.standard_normal() ** 2 / 2
        w = z + half + math.sqrt(half * (half + 2 * z))
        w = w if rng.random() * (w + z) < w else z**2 / w
        state.local[j] = min(max(w, _SMALLEST), _MOST_INFORMATION / (t * target.squares[j]))
        total += t * state.local[j]
    if target.learns:  # λ² given v as well, which helps where the data say much
        new = (target.rate + total / 2) / rng.standard_gamma(target.shape + len(state.local))
        state.overall[0] = new = min(max(new, _SMALLEST), _LARGEST)
        for j in range(len(state.local)):
            state.local[j] *= t / new


@compiled
def run(
    target: Target, state: State, scratch: Scratch, done: int, until: int, log: Log, rng: np.random.Generator
) -> None:
    """The sweeps after the first `done`, up to `until`."""
    for sweep in range(done + 1, until + 1):
        _form_kernel(target, state.local, scratch)
        slot, left = _move_overall(target, state, scratch, rng)
        sigma2 = left / (2 * rng.standard_gamma(target.m / 2))
        _draw_coefficients(target, state, scratch, slot, math.sqrt(sigma2), rng)

        for j in range(len(state.beta) if sweep > log.burn_in else 0):
            log.mean[j] += state.mean[j]
            log.second[j] += state.mean[j] ** 2 + (state.beta[j] - state.mean[j]) ** 2
            log.shrinkage[j] += 1 / (1 + target.squares[j] * state.overall[0] * state.local[j])
        if (sweep - log.burn_in) % log.thin == 0:
            row = (sweep - 1) // log.thin
            log.sigma2[row], log.overall[row] = sigma2, state.overall[0]
            for j in range(len(state.beta)):
                log.beta[row, j] = state.beta[j]

        if target.horseshoe:
            _move_horseshoe(target, state, scratch, math.sqrt(sigma2), rng)
        else:
            _move_lasso(target, state, math.sqrt(sigma2), rng)
