"""Where each of SuSiE's single effects may sit."""

import numpy as np
import plotly.graph_objects as go

from ...errors import InputError
from ...parts import Part
from ...posterior.posterior import Posterior
from .. import style
from ..variables import by_variable, detailed, names_at, true_slots

_ROW = 30  # pixels


def single_effects(post: Posterior, *, truth: bool = True) -> go.Figure:
    """A row for each effect that is switched on, shaded by its probability α at each variable."""
    if not post.has(Part.SINGLE_EFFECTS):
        raise InputError(f"{post.prior.label} has no single effects. Fit SuSiE to see them.")
    record = post.single_effects
    active = np.flatnonzero(record.tau2 > 0)
    if not len(active):
        return style.message("Every single effect is switched off: its variance τ² is estimated as zero.")
    positions = detailed(post, truth)
    colour = post.prior.colour
    names = [style.plain(name) for name in names_at(post.data, positions)]
    rows = np.arange(len(active))
    traces = [
        {
            "type": "heatmap",
            "x": np.arange(len(positions) + 1) - 0.5,
            "y": np.arange(len(active) + 1) - 0.5,
            "z": style.compact(record.alpha[np.ix_(active, positions)]),
            "zmin": 0,
            "zmax": 1,
            "xgap": 1,
            "ygap": 3,
            # Steep at first, so that an effect shared among a few variables still shows.
            "colorscale": [[at, style.translucent(colour, 0.08 + 0.92 * at**0.6)] for at in (0, 0.1, 0.3, 1)],
            "colorbar": style.colour_bar("Probability α", tickvals=[0, 0.5, 1]),
            "hovertext": [[f"Effect {k + 1} at <b>{name}</b>" for name in names] for k in active],
            "hovertemplate": "%{hovertext}<br>α = %{z:.3f}<extra></extra>",
        }
    ]
    true = true_slots(post.data, positions, truth)
    if len(true):
        traces.append(style.truth_markers(true, np.full(len(true), len(active) - 0.2)))
    yaxis = style.axis(
        f"Effect ({len(active)} of {len(record.tau2)} on)",
        range=[len(active) + (0.1 if len(true) else -0.5), -0.5],
        tickvals=rows,
        ticktext=[str(k + 1) for k in active],
        showgrid=False,
        fixedrange=True,
    )
    return by_variable(traces, post.data, positions, height=max(230, 100 + _ROW * len(active)), yaxis=yaxis)
