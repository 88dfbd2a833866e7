"""The small picture of one coefficient's prior: the spike as a probability, the slab as a density."""

import math
from dataclasses import dataclass, replace

import numpy as np
import plotly.graph_objects as go
from scipy.special import betaln, binom

from ..arrays import Floats
from ..datasets.dataset import Dataset
from ..hyperpriors import InverseGamma
from ..priors import Prior, SuSiE
from ..spike_slab import SpikeSlab
from . import style
from .density import normal_curve, normal_density
from .style import SMALL_TEXT_SIZE, Spec

_SUSIE_START = 0.2  # the τ² that estimation starts from
_MOST_STACKED = 30  # single effects on one variable; more have no visible probability


@dataclass(frozen=True)
class _Shape:
    """A slab made of parts, each normal or Student's t, whose weights add up to the chance of inclusion."""

    weights: Floats
    scales: Floats
    width: str  # the slab's, in words
    freedom: float = math.inf
    spike_sd: float = 0.0
    per_sigma: bool = False
    provisional: bool = False

    def density(self, x: Floats) -> Floats:
        if math.isinf(self.freedom):
            return normal_density(x[:, None], self.scales) @ self.weights
        log_kernel = -(self.freedom + 1) / 2 * np.log1p((x[:, None] / self.scales) ** 2 / self.freedom)
        parts = np.exp(log_kernel - betaln(0.5, self.freedom / 2)) / (math.sqrt(self.freedom) * self.scales)
        return parts @ self.weights


def prior_shape(
    prior: Prior, data: Dataset, *, standardize: bool = True, intercept: bool = True
) -> go.Figure:
    """On the working scale, with a learned π, τ² or g averaged out, and averaged over the variables.

    The g-prior's slab is that of a variable alone in the model; correlated company widens it.
    """
    if isinstance(prior, SuSiE):
        shape = _single_effects(prior, data)
    elif (family := prior.spike_slab(data)).zellner:
        shape = _zellner(family, data.working(standardize, intercept).squares)
    else:
        shape = _spike_and_slab(family)
    slab = min(float(shape.weights.sum()), 1.0)
    # The axes move only by factors of ten, so that between them a slider is seen to move the curve.
    decade = 10.0 ** math.ceil(math.log10(shape.scales[shape.weights.argmax()] / 2.5))
    x = 5 * decade * np.sinh(np.linspace(-2.5, 2.5, 101)) / math.sinh(2.5)
    density = shape.density(x)
    curve = style.line(x, density, prior.colour, dash="dot" if shape.provisional else "solid")
    curve |= style.filled(prior.colour, 0.35, "tozeroy")
    curve["hovertemplate"] = "Slab density %{y:.2g}<extra></extra>"
    spike_width = f"SD {shape.spike_sd:.2g}" if shape.spike_sd else "exactly 0"
    corner: Spec = {"xref": "paper", "yref": "paper", "yanchor": "top", "yshift": 6, "size": SMALL_TEXT_SIZE}
    spike_text, slab_text = _shares(slab)
    small: Spec = {"size": SMALL_TEXT_SIZE, "fixedrange": True, "showgrid": False}
    return style.figure(
        [curve, *_spike(1 - slab, shape.spike_sd)],
        height=130,
        margin={"l": 22, "r": 8, "t": 8, "b": 36, "pad": 0},
        showlegend=False,
        xaxis=style.axis(
            "Coefficient β / σ" if shape.per_sigma else "Coefficient β",
            range=[x[0], x[-1]],
            tickvals=decade * np.array([-4, -2, 0, 2, 4]),
            tickformat=",.1~g" if not 1e-4 < decade < 1e4 else ",~f",
            tickangle=0,
            **small,
        ),
        yaxis=style.axis(
            "Density", range=[0, max(0.35 / decade, 1.5 * density.max())], showticklabels=False, **small
        ),
        yaxis2={"overlaying": "y", "range": [0, 1], "visible": False, "fixedrange": True},
        annotations=[
            style.label(f"<b>Spike {spike_text}</b><br>{spike_width}", 0, 1, align="left", **corner),
            style.label(f"<b>Slab {slab_text}</b><br>{shape.width}", 1, 1, align="right", **corner),
        ],
    )


def _shares(slab: float) -> tuple[str, str]:
    """The spike's and the slab's probabilities, with enough digits to show the smaller."""
    smaller = min(slab, 1 - slab)
    digits = int(np.clip(-math.floor(math.log10(smaller)) - 1, 0, 4)) if smaller > 1e-12 else 0
    return f"{1 - slab:.{digits}%}", f"{slab:.{digits}%}"


def _spike(probability: float, sd: float) -> list[Spec]:
    """As tall as its probability, and as wide as it really is."""
    x, height = normal_curve(0, sd) if sd else (np.zeros(2), np.array([0.0, 1.0]))
    body = style.line(x, probability * height / height.max(), style.GREY, width=2.5, hoverinfo="skip")
    tip = style.points([0], [probability], {"color": style.GREY, "size": 9})
    tip["hovertemplate"] = "Spike probability %{y:.4~g}<extra></extra>"
    return [body | {"yaxis": "y2"}, tip | {"yaxis": "y2"}]


def _zellner(family: SpikeSlab, squares: Floats) -> _Shape:
    """A variable alone in the model has variance g σ²/xᵀx."""
    if np.ptp(squares) < 1e-6 * squares.max():
        shape = _spike_and_slab(family, 1 / squares[0])
        return replace(shape, width=f"{shape.width}, if alone")
    shape = _spike_and_slab(family)
    weights, scales = family.inclusion / family.p, shape.scales / np.sqrt(squares)
    # The axis follows the first of equal weights, so the middle width goes first.
    scales = np.roll(np.sort(scales), -(family.p // 2))
    return replace(shape, weights=weights, scales=scales, width="width by variable")


def _spike_and_slab(family: SpikeSlab, unit: float = 1.0) -> _Shape:
    if isinstance(family.slab, InverseGamma):
        scale = math.sqrt(unit * family.slab.scale / family.slab.shape)
        weights, freedom = np.array([family.inclusion.mean()]), 2 * family.slab.shape
        return _Shape(weights, np.array([scale]), f"t, scale {scale:.3g}", freedom, per_sigma=family.scaled)
    variances, part = np.unique(family.slab_by_variable, return_inverse=True)
    sds = np.sqrt(unit * variances + family.spike)
    width = f"SD {sds[0]:,.4g}" if sds[0] >= 1000 else f"SD {sds[0]:.3g}"
    return _Shape(
        np.bincount(part, family.inclusion) / family.p,
        sds,
        width if len(sds) == 1 else "SD by block",
        spike_sd=math.sqrt(family.spike),
        per_sigma=family.scaled,
    )


def _single_effects(prior: SuSiE, data: Dataset) -> _Shape:
    """The number of effects that land on one variable is binomial, and their variances add."""
    effects = prior.resolved(data).n_effects
    landed = np.arange(1, min(effects, _MOST_STACKED) + 1)
    weights = binom(effects, landed) * (1 / data.p) ** landed * (1 - 1 / data.p) ** (effects - landed)
    sds = np.sqrt(landed * (prior.tau2 or _SUSIE_START))
    estimated = prior.tau2 is None
    return _Shape(weights, sds, "SD estimated" if estimated else f"SD {sds[0]:.3g}", provisional=estimated)
