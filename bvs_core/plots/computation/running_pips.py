"""Each chain's estimate of the PIPs as its draws add up."""

import numpy as np
import plotly.graph_objects as go

from ...parts import Part
from ...posterior.posterior import Posterior
from .. import style
from ..variables import highest

_LEADING, _DISPUTED = 4, 3
_COLOURS = (*style.SERIES, "#2E8B22", "#D9B300")


def running_pips(post: Posterior) -> go.Figure:
    """A colour a variable and a line a chain, for the leading variables and those most in dispute."""
    if not (post.has(Part.CHAINS) and post.has(Part.INCLUSION)):
        return style.message("This method runs no chains, so it has no running PIPs.")
    record = post.chains
    leading = highest(post.pip.to_numpy(), _LEADING)
    disputed = highest(record.pip_error, _LEADING + _DISPUTED)
    shown = sorted([*leading, *disputed[~np.isin(disputed, leading)][:_DISPUTED]])
    paths = []
    for j, colour in zip(shown, _colours(shown), strict=True):
        name = style.plain(post.data.names[j], 18)
        for chain, path in enumerate(record.running_pip[:, :, j]):
            paths.append(
                style.line(
                    record.checkpoints,
                    path,
                    colour,
                    width=1.6,
                    name=name,
                    legendgroup=str(j),
                    showlegend=chain == 0,
                    cliponaxis=False,
                    hovertemplate=f"{name}, chain {chain + 1}: %{{y:.3f}} after %{{x:,d}}<extra></extra>",
                )
            )
    ticks = [lead * 10**power for power in range(9) for lead in (1, 3)]
    return style.figure(
        paths,
        height=340,
        xaxis=style.axis(
            "Draws after the burn-in (log scale)", type="log", tickvals=ticks, tickformat=",d", showgrid=False
        ),
        yaxis=style.probability_axis("PIP so far", range=[-0.02, 1.02]),
    )


def _colours(positions: list[int]) -> list[str]:
    """By column, so that two charts agree. Past the tenth column, a colour in use gives way to a free one."""
    colours: list[str] = []
    for j in positions:
        own = _COLOURS[j % len(_COLOURS)]
        colours.append(next(colour for colour in (own, *_COLOURS) if colour not in colours))
    return colours
