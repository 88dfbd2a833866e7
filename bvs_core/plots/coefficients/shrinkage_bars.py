"""How far a shrinkage prior pulls each coefficient towards zero."""

import numpy as np
import plotly.graph_objects as go

from ...parts import Part
from ...posterior.posterior import Posterior
from .. import style
from ..ghost import FILL, Ghost
from ..variables import by_variable, detailed, names_at, true_slots


def shrinkage_bars(post: Posterior, *, truth: bool = True, ghost: Ghost | None = None) -> go.Figure:
    """The posterior mean of each shrinkage factor κ. Its bar hangs from zero, so that none reads as a PIP."""
    if reason := post.lacks(Part.SHRINKAGE):
        return style.message(reason)
    positions = detailed(post, truth)
    slots, kappa = np.arange(len(positions)), post.shrinkage.to_numpy()[positions]
    texts = [
        f"<b>{style.plain(name)}</b><br>Shrunk by {share:.0%}"
        for name, share in zip(names_at(post.data, positions), kappa, strict=True)
    ]
    marker = {"color": post.prior.colour, "line": {"width": 0}}
    traces = [
        {
            "type": "bar",
            "name": "Shrinkage κ",
            "x": slots,
            "y": kappa,
            "width": 0.75,
            "marker": marker,
            **style.hover(texts),
        }
    ]
    if ghost is not None and ghost.post.has(Part.SHRINKAGE):
        places, own = ghost.matched(post.data, positions)
        earlier = {"name": ghost.name, "x": places, "y": ghost.post.shrinkage.to_numpy()[own], "width": 0.96}
        marker = {"color": FILL, "line": {"width": 1, "color": style.GREY}}
        traces.insert(0, {"type": "bar", "marker": marker, "hoverinfo": "skip", **earlier})
    if len(true := true_slots(post.data, positions, truth)):
        traces.append(style.truth_markers(true, np.ones(len(true)), name="True effect"))
    yaxis = style.probability_axis("Shrunk by", range=[1, 0], ticktext=["0%", "50%", "100%"])
    return by_variable(traces, post.data, positions, height=230, yaxis=yaxis, barmode="overlay")
