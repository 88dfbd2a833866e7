"""What the posterior mean leaves of the response: against the fitted values, and against the normal."""

import numpy as np
import plotly.graph_objects as go
from scipy.special import betaincinv, ndtri

from ...arrays import Ints
from ...posterior.posterior import Posterior
from ...posterior.prediction import predictive_checks
from .. import style

_MOST_POINTS = 1500
_EXTREMES = 100  # at each end; always drawn
_HEIGHT = 300


def _shown_ranks(n: int) -> Ints:
    """Every rank if there are few; otherwise the extremes, and even steps between them."""
    if n <= _MOST_POINTS:
        return np.arange(n)
    between = np.linspace(_EXTREMES, n - _EXTREMES - 1, _MOST_POINTS - 2 * _EXTREMES).round().astype(int)
    return np.r_[:_EXTREMES, between, n - _EXTREMES : n]


def _dots(post: Posterior) -> style.Spec:
    return {"color": post.prior.colour, "size": 6 if post.data.n <= 500 else 4, "opacity": 0.7}


def residuals(post: Posterior) -> go.Figure:
    (fitted, residual), n = predictive_checks.residuals(post).to_numpy().T, post.data.n
    rows = np.argsort(residual)[_shown_ranks(n)]
    dots = style.points(
        fitted[rows],
        residual[rows],
        _dots(post),
        name="Rows" if len(rows) == n else f"{len(rows):,} of {n:,} rows, with the most extreme",
        customdata=rows + 1,
        hovertemplate="Row %{customdata}: fitted %{x:.4g}, residual %{y:.3g}<extra></extra>",
    )
    return style.figure(
        [dots],
        height=_HEIGHT,
        showlegend=len(rows) < n,
        xaxis=style.axis(f"Fitted {style.plain(post.data.response, 30)}"),
        yaxis=style.axis("Residual", zeroline=True, zerolinecolor=style.GREY),
    )


def residual_quantiles(post: Posterior) -> go.Figure:
    """The normal Q–Q plot. The band is the middle 95% of each order statistic of a standard normal."""
    residual, n = predictive_checks.residuals(post)["residual"].to_numpy(), post.data.n
    ranks = _shown_ranks(n)
    rows, expected = np.argsort(residual)[ranks], ndtri((ranks + 0.625) / (n + 0.25))  # Blom's positions
    low, high = (ndtri(betaincinv(ranks + 1, n - ranks, share)) for share in (0.025, 0.975))
    band = style.line(
        np.r_[expected, expected[::-1]],
        np.r_[low, high[::-1]],
        style.GREY,
        width=0,
        name="95% band for each point",
        hoverinfo="skip",
        **style.filled(style.GREY, 0.25),
    )
    ends = expected[[0, -1]]
    dots = style.points(
        expected,
        (residual[rows] - residual.mean()) / (residual.std(ddof=1) or 1),
        _dots(post),
        customdata=rows + 1,
        hovertemplate="Row %{customdata}: %{y:.2f} SDs, expected %{x:.2f}<extra></extra>",
    )
    return style.figure(
        [band, style.line(ends, ends, style.GREY, width=1, hoverinfo="skip"), dots],
        height=_HEIGHT,
        xaxis=style.axis("Normal quantile"),
        yaxis=style.axis("Residual, in SDs"),
    )
