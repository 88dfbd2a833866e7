"""IBSS iteration by iteration: the ELBO, and under it the leading PIPs."""

import numpy as np
import plotly.graph_objects as go

from ...engines.output.traces import Ascent
from ...posterior.posterior import Posterior
from .. import style
from ..variables import highest

_FOLLOWED = 6
_MOST_MARKED = 40  # iterations


def ascent(post: Posterior, record: Ascent, variable: str | None) -> go.Figure:
    asked = [] if variable is None else post.data.positions(variable)
    followed = list(dict.fromkeys([*asked, *highest(post.pip.to_numpy(), _FOLLOWED).tolist()]))
    count = len(record.elbo)
    iterations = np.arange(1, count + 1)
    dotted: style.Spec = {"mode": "lines+markers" if count <= _MOST_MARKED else "lines", "cliponaxis": False}
    elbo = style.line(iterations, record.elbo, post.prior.colour, width=3, yaxis="y2", **dotted)
    elbo["hovertemplate"] = "Iteration %{x}: ELBO %{y:,.4f}<extra></extra>"
    paths = [
        style.line(
            iterations,
            path,
            style.series_colour(number),
            width=4 if j in asked else 2,
            name=style.plain(post.data.names[j], 14),
            hovertemplate="%{fullData.name}: PIP %{y:.3f}<extra></extra>",
            **dotted,
        )
        for number, (j, path) in enumerate(zip(followed, record.pip_path(followed).T, strict=True))
    ]
    return style.figure(
        [elbo, *paths],
        height=380,
        xaxis=style.count_axis(
            "Iteration" if record.converged else "Iteration (stopped before converging)",
            count,
            showgrid=False,
        ),
        yaxis=style.probability_axis("PIP", domain=[0, 0.52], range=[-0.04, 1.04]),
        yaxis2=style.axis("ELBO", domain=[0.6, 1], anchor="x", nticks=4, exponentformat="none"),
    )
