"""How the method got to its answer."""

import plotly.graph_objects as go

from ...parts import Part
from ...posterior.posterior import Posterior
from ..style import message
from .ascent import ascent
from .chains import chains
from .search import search


def trace(post: Posterior, variable: str | None = None, parameter: str | None = None) -> go.Figure:
    """The chains for Gibbs, the ELBO and PIPs for IBSS, or the log posterior for the shotgun search.

    For Gibbs, give a `variable` by name or a `parameter` from `post.trace.parameters`; the default
    is the variable with the highest PIP. For IBSS, `variable` joins the leading ones.
    """
    if post.has(Part.CHAINS):
        return chains(post, post.chains, variable, parameter)
    if post.has(Part.SINGLE_EFFECTS):
        return ascent(post, post.single_effects, variable)
    if post.has(Part.SEARCH):
        return search(post.search, post.prior.colour)
    return message("This method takes no steps, so it has no trace.")
