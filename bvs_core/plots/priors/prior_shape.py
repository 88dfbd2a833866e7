"""The small picture of one coefficient's prior: the spike as a probability, the slab as a density."""

import math
from dataclasses import dataclass, replace

import numpy as np
import plotly.graph_objects as go
from scipy.special import betaln, binom

from ...arrays import Floats
from ...datasets.dataset import Dataset
from ...engines.algebra.spike_slab import SpikeSlab
from ...hyperpriors import InverseGamma
from ...priors import Prior, SuSiE
from ...studies.implied_prior import implied_size, mean_size
from ...studies.prior_draws import STAND_IN_TAU2
from .. import style
from ..density import normal_curve, normal_density
from ..ghost import FILL
from ..style import SMALL_TEXT_SIZE, Spec

_MOST_STACKED = 30  # single effects on one variable; more have no visible probability
_REACH = 12  # of the axis, in units of the default slab
_HEADROOM = 0.55  # a standard normal density peaks at 0.4


@dataclass(frozen=True)
class Shape:
    """A slab made of parts, each normal or Student's t, whose weights add up to the chance of inclusion."""

    weights: Floats
    scales: Floats
    width: str  # the slab's, in words
    freedom: float = math.inf
    spike_sd: float = 0.0
    per_sigma: bool = False
    provisional: bool = False

    @property
    def inclusion(self) -> float:
        return min(float(self.weights.sum()), 1.0)

    @property
    def spike_width(self) -> str:
        return f"SD {self.spike_sd:.2g}" if self.spike_sd else "exactly 0"

    @property
    def title(self) -> str:
        return "Coefficient β / σ" if self.per_sigma else "Coefficient β"

    @property
    def decade(self) -> float:
        """The power of ten that suits an axis for this slab."""
        return 10.0 ** math.ceil(math.log10(self.scales[self.weights.argmax()] / 2.5))

    def grid(self, points: int) -> Floats:
        return 5 * self.decade * np.sinh(np.linspace(-2.5, 2.5, points)) / math.sinh(2.5)

    def density(self, x: Floats) -> Floats:
        if math.isinf(self.freedom):
            return normal_density(x[:, None], self.scales) @ self.weights
        log_kernel = -(self.freedom + 1) / 2 * np.log1p((x[:, None] / self.scales) ** 2 / self.freedom)
        parts = np.exp(log_kernel - betaln(0.5, self.freedom / 2)) / (math.sqrt(self.freedom) * self.scales)
        return parts @ self.weights


def prior_shape(
    prior: Prior,
    data: Dataset,
    *,
    standardize: bool = True,
    intercept: bool = True,
    ghost: Shape | None = None,
) -> go.Figure:
    """On the working scale, with a learned π, τ² or g averaged out, and averaged over the variables.

    The axes suit the prior's default slab and hold still, so that a wider slab looks wider and lower.
    The g-prior's slab is that of a variable alone in the model; correlated company widens it.
    """
    shape = shape_of(prior, data, standardize, intercept)
    unit = shape_of(type(prior)(), data, standardize, intercept).decade
    slab, reach = shape.inclusion, _REACH * unit
    curve = _slab(shape, reach, prior.colour) | {"hovertemplate": "Slab density %{y:.2g}<extra></extra>"}
    traces = [curve, *spike_traces(1 - slab, shape.spike_sd)]
    if ghost is not None:
        tip = style.points([0], [1 - ghost.inclusion], {"color": FILL, "size": 15}, yaxis="y2")
        traces = [each | {"hoverinfo": "skip"} for each in (_slab(ghost, reach, style.GREY), tip)] + traces
    corner: Spec = {"xref": "paper", "yref": "paper", "yanchor": "top", "yshift": 6}
    spike_text, slab_text = shares(slab)
    small: Spec = {"size": SMALL_TEXT_SIZE + 1, "fixedrange": True, "showgrid": False}
    return style.figure(
        traces,
        height=130,
        margin={"l": 22, "r": 8, "t": 8, "b": 38, "pad": 0},
        showlegend=False,
        xaxis=style.axis(
            shape.title,
            range=[-reach, reach],
            tickvals=unit * np.array([-10, -5, 0, 5, 10]),
            tickformat=",.1~g" if not 1e-4 < unit < 1e3 else ",~f",
            tickangle=0,
            **small,
        ),
        yaxis=style.axis(
            "Density",
            range=[0, _HEADROOM * max(slab, ghost.inclusion if ghost else 0) / unit],
            showticklabels=False,
            **small,
        ),
        yaxis2={"overlaying": "y", "range": [0, 1], "visible": False, "fixedrange": True},
        annotations=[
            style.label(f"<b>Spike {spike_text}</b><br>{shape.spike_width}", 0, 1, align="left", **corner),
            style.label(f"<b>Slab {slab_text}</b><br>{shape.width}", 1, 1, align="right", **corner),
        ],
    )


def _slab(shape: Shape, reach: float, colour: str) -> Spec:
    """Its points crowd where the slab is, however narrow that is on this axis."""
    core = min(float(shape.scales.min()), reach)
    x = core * np.sinh(np.linspace(-1, 1, 101) * math.asinh(reach / core))
    curve = style.line(x, shape.density(x), colour, dash="dot" if shape.provisional else "solid")
    return curve | style.filled(colour, 0.35, "tozeroy")


def shape_of(prior: Prior, data: Dataset, standardize: bool, intercept: bool) -> Shape:
    if isinstance(prior, SuSiE):
        return _single_effects(prior, data)
    if not (spike_slab := prior.spike_slab(data)).zellner:
        return _spike_and_slab(spike_slab)
    shape = _zellner(spike_slab, data.working(standardize, intercept).squares)
    # Ruling out the models that leave no degree of freedom lowers the chance of inclusion below π.
    inclusion = mean_size(implied_size(data, prior, intercept)) / data.p
    return replace(shape, weights=shape.weights * inclusion / shape.inclusion)


def shares(slab: float) -> tuple[str, str]:
    """The spike's and the slab's probabilities, with enough digits to show the smaller."""
    smaller = min(slab, 1 - slab)
    digits = int(np.clip(-math.floor(math.log10(smaller)) - 1, 0, 4)) if smaller > 1e-12 else 0
    return f"{1 - slab:.{digits}%}", f"{slab:.{digits}%}"


def spike_traces(probability: float, sd: float) -> list[Spec]:
    """As tall as its probability, and as wide as it really is."""
    x, height = normal_curve(0, sd) if sd else (np.zeros(2), np.array([0.0, 1.0]))
    body = style.line(x, probability * height / height.max(), style.GREY, width=2.5, hoverinfo="skip")
    tip = style.points([0], [probability], {"color": style.GREY, "size": 9})
    tip["hovertemplate"] = "Spike probability %{y:.4~g}<extra></extra>"
    return [body | {"yaxis": "y2"}, tip | {"yaxis": "y2"}]


def _zellner(spike_slab: SpikeSlab, squares: Floats) -> Shape:
    """A variable alone in the model has variance g σ²/xᵀx."""
    if np.ptp(squares) < 1e-6 * squares.max():
        shape = _spike_and_slab(spike_slab, 1 / squares[0])
        return replace(shape, width=f"{shape.width}, if alone")
    shape = _spike_and_slab(spike_slab)
    weights, scales = spike_slab.inclusion / spike_slab.p, shape.scales / np.sqrt(squares)
    # The axis follows the first of equal weights, so the middle width goes first.
    scales = np.roll(np.sort(scales), -(spike_slab.p // 2))
    return replace(shape, weights=weights, scales=scales, width="width by variable")


def _spike_and_slab(spike_slab: SpikeSlab, unit: float = 1.0) -> Shape:
    if isinstance(spike_slab.slab, InverseGamma):
        scale = math.sqrt(unit * spike_slab.slab.scale / spike_slab.slab.shape)
        weights, freedom = np.array([spike_slab.inclusion.mean()]), 2 * spike_slab.slab.shape
        return Shape(
            weights, np.array([scale]), f"t, scale {scale:.3g}", freedom, per_sigma=spike_slab.scaled
        )
    variances, part = np.unique(spike_slab.slab_by_variable, return_inverse=True)
    sds = np.sqrt(unit * variances + spike_slab.spike)
    width = f"SD {sds[0]:,.4g}" if sds[0] >= 1000 else f"SD {sds[0]:.3g}"
    return Shape(
        np.bincount(part, spike_slab.inclusion) / spike_slab.p,
        sds,
        width if len(sds) == 1 else "SD by block",
        spike_sd=math.sqrt(spike_slab.spike),
        per_sigma=spike_slab.scaled,
    )


def _single_effects(prior: SuSiE, data: Dataset) -> Shape:
    """The number of effects that land on one variable is binomial, and their variances add."""
    effects = prior.resolved(data).n_effects
    landed = np.arange(1, min(effects, _MOST_STACKED) + 1)
    weights = binom(effects, landed) * (1 / data.p) ** landed * (1 - 1 / data.p) ** (effects - landed)
    sds = np.sqrt(landed * (prior.tau2 or STAND_IN_TAU2))
    estimated = prior.tau2 is None
    return Shape(weights, sds, "SD estimated" if estimated else f"SD {sds[0]:.3g}", provisional=estimated)
