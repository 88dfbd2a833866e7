"""One coefficient's prior at full size, with a histogram of draws under the slab."""

import numpy as np
import plotly.graph_objects as go

from ...datasets.dataset import Dataset
from ...priors import Prior
from ...studies.prior_draws import PriorDraws
from .. import style
from .prior_shape import shape_of, spike_traces

_BINS = 41


def coefficient_prior(
    prior: Prior, data: Dataset, draws: PriorDraws, *, standardize: bool = True, intercept: bool = True
) -> go.Figure:
    """The curve is that of `prior_shape`. The histogram pools the included coefficients of all variables."""
    shape = shape_of(prior, data, standardize, intercept)
    x = shape.grid(301)
    density = shape.density(x)
    reach = min(x[-1], 5 * shape.scales.max())
    counts, edges = np.histogram(draws.relative_beta[draws.included], _BINS, (-reach, reach))
    bars = {
        "type": "bar",
        "x": (edges[1:] + edges[:-1]) / 2,
        "y": counts / (draws.included.size * np.diff(edges)),
        "name": "Draws",
        "marker": {"color": style.translucent(prior.colour, 0.35)},
        "hoverinfo": "skip",
    }
    curve = style.line(
        x, density, prior.colour, width=3, name=f"{'Slab' if shape.has_spike else 'Prior'} ({shape.width})"
    )
    curve["hovertemplate"] = "Slab density %{y:.3g}<extra></extra>"
    stem, tip = spike_traces(1 - shape.inclusion, shape.spike_sd)
    tip["name"] = f"Spike ({shape.spike_width})"
    return style.figure(
        [bars, curve, stem, tip] if shape.has_spike else [bars, curve],
        height=290,
        bargap=0.05,
        xaxis=style.axis(shape.title, range=[x[0], x[-1]], fixedrange=True),
        yaxis=style.axis(
            "Slab: density" if shape.has_spike else "Density",
            range=[0, max(0.15 / shape.decade, 1.5 * density[np.abs(x) > 1e-9 * x[-1]].max())],
            fixedrange=True,
        ),
        yaxis2=style.probability_axis(
            "Spike: probability", overlaying="y", side="right", showgrid=False, visible=shape.has_spike
        ),
    )
