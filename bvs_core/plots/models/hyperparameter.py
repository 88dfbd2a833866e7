"""A learned hyperparameter's prior beside its posterior."""

import numpy as np
import plotly.graph_objects as go

from ...arrays import Floats
from ...errors import InputError, listed, quoted
from ...formats import share_text
from ...hyperpriors import Beta
from ...posterior.models.hyperparameters import Learned, learned_parameters, pi_below
from ...posterior.posterior import Posterior
from .. import style
from ..density import binned_density, can_smooth

_BINS = 200
_IMPROPER_HEIGHT = 0.15  # of the posterior's peak


def hyperparameter(post: Posterior, name: str = "sigma2") -> go.Figure:
    """`name` is pi, tau2, g or sigma2. A proper prior is drawn at its true height, however low that is."""
    found = learned_parameters(post)
    if name not in found:
        raise InputError(f"{quoted(name)} has no posterior in this fit. Learned: {listed(found) or 'none'}.")
    learned = found[name]
    if not can_smooth(learned.draws):
        return style.message(f"Too few draws to show the posterior of {learned.symbol}. Keep more.")
    title = f"{learned.symbol} · {learned.meaning}"
    if isinstance(learned.prior, Beta):
        # Averages over bins stay finite where a Beta density does not.
        edges = np.linspace(0, 1 if learned.draws.max() > 0.2 else 1.5 * learned.draws.max(), _BINS + 1)
        x, posterior = _slopes(edges, pi_below(post, learned.prior, edges))
        prior, legend = _prior(learned, edges, edges, posterior.max())
        xaxis, height = style.axis(title, range=[0, edges[-1]]), "Density"
    else:
        logs, posterior = binned_density(np.log10(np.clip(learned.draws, 1e-200, 1e200)), 100)
        margin = min(0.5 * np.ptp(logs), 1)
        edges = np.linspace(logs[0] - margin, logs[-1] + margin, _BINS + 1)
        x = 10**logs
        prior, legend = _prior(learned, edges, 10**edges, posterior.max())
        xaxis = style.axis(f"{title} (log scale)", type="log", range=edges[[0, -1]], **_ticks(edges))
        height = "Density per decade"
    colour = post.prior.colour
    traces = [
        style.line(
            x, posterior, colour, name="Posterior", hoverinfo="x", **style.filled(colour, 0.35, "tozeroy")
        ),
        style.line(*prior, style.GREY, width=3, dash="dash", name=legend, hoverinfo="x", cliponaxis=False),
    ]
    yaxis = style.axis(height, rangemode="tozero", fixedrange=True)
    return style.figure(traces, height=280, xaxis=xaxis, yaxis=yaxis)


def _slopes(edges: Floats, below: Floats) -> tuple[Floats, Floats]:
    return (edges[1:] + edges[:-1]) / 2, np.diff(below) / np.diff(edges)


def _prior(learned: Learned, edges: Floats, values: Floats, peak: float) -> tuple[tuple[Floats, Floats], str]:
    """The curve and its name. `values` are the parameter's at `edges`, which may be their logarithms."""
    if learned.prior is None:
        return (values[[0, -1]], np.full(2, _IMPROPER_HEIGHT * peak)), "Prior (improper: any height)"
    below = learned.prior_below(values)
    middles, density = _slopes(edges, below)
    share = below[-1] - below[0]
    name = "Prior" if share > 0.99 else f"Prior ({share_text(share)} of it in view)"
    return (np.interp(middles, edges, values), density), name


def _ticks(logs: Floats) -> style.Spec:
    """Plotly's own ticks on a short logarithmic axis are bare digits, which read as values."""
    if np.ptp(logs) > 3:
        return {"dtick": int(np.ceil(np.ptp(logs) / 6))}
    low, high = 10 ** logs[[0, -1]]
    if high > 5 * low:
        values = np.outer(10 ** np.arange(np.floor(logs[0]), logs[-1]), [1, 3]).ravel()
    else:
        steps = 10 ** np.floor(np.log10((high - low) / 6)) * np.array([1, 2, 5, 10])
        step = steps[steps >= (high - low) / 6][0]
        values = step * np.arange(np.ceil(low / step), high / step)
    return {"tickvals": values, "ticktext": [f"{value:,g}" for value in values]}
