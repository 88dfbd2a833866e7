"""Each coefficient's posterior: the slab as a violin, and the mass at zero apart from it."""

import math
from weakref import WeakKeyDictionary

import numpy as np
import plotly.graph_objects as go

from ...arrays import Floats, Ints
from ...parts import Part
from ...posterior.posterior import Posterior
from .. import style
from ..density import binned_density, can_smooth, normal_curve
from ..ghost import FILL, Ghost
from ..style import Spec
from ..variables import by_variable, detailed, dot_size, names_at
from .coefficient_axis import coefficient_scale

_HALF_WIDTH = 0.46  # of a shape that holds all the probability; variables stand 1 apart
_LEAST_DRAWN = 0.001  # a part with less probability has no shape
_EDGE = 0.7  # pixels. Less would vanish on a dark ground, and more would flatter an unlikely variable
_GROWTH = 1.5
_SPIKE_DRAWS = 2000  # plenty for a shape so narrow
_KEPT_IN_SIGHT = 0.15  # the axis grows rather than cut off a variable with this PIP

Curve = tuple[Floats, Floats]

_GHOSTS: "WeakKeyDictionary[Posterior, tuple[object, list[Curve | None]]]" = WeakKeyDictionary()


def violins(
    post: Posterior,
    *,
    truth: bool = True,
    y_range: tuple[float, float] | None = None,
    ghost: Ghost | None = None,
) -> go.Figure:
    """A violin's width is the PIP, and the area of the dot at zero is 1 − PIP.

    Where the predictors' SDs differ much, each coefficient is shown times its predictor's SD.
    `y_range` is on that scale (see `coefficient_range`). It is widened only where it would cut off
    a likely effect or a true one.
    """
    positions, selects = detailed(post, truth), post.has(Part.INCLUSION)
    names = names_at(post.data, positions)
    scales, title = coefficient_scale(post.data)
    scale = scales[positions]
    pip, overall, mean, sd = _moments(post, positions)
    true = post.data.truth.to_numpy()[positions] if truth and post.data.truth is not None else None
    hover = style.hover(_descriptions(names, pip if selects else None, overall, mean, sd, true))
    mean, sd = mean * scale, sd * scale
    units = post.working.unit[positions] * scale
    parts = post.estimate.draws.in_and_out(positions, _SPIKE_DRAWS)
    slots = np.arange(len(names))

    slabs = [_curve(parts[i][0] * units[i], mean[i], sd[i]) for i in range(len(names))]
    traces = [_shapes(slots, slabs, pip, post.prior.colour, "In (PIP)" if selects else "Posterior")]
    if post.estimate.draws.spike is not None:
        excluded = [values * unit for (_, values), unit in zip(parts, units, strict=True)]
        spikes = [_spike(values) for values in excluded]
        traces.append(_shapes(slots, spikes, 1 - pip, style.GREY, "Spike (1 − PIP)"))
    elif selects:
        marker = {"color": style.GREY, "size": dot_size(len(names)) * np.sqrt(np.maximum(1 - pip, 0))}
        traces.append(style.points(slots, 0 * slots, marker, name="Zero (1 − PIP)", hoverinfo="skip"))
    unseen = {"color": post.prior.colour, "opacity": 0}
    traces.append(style.points(slots, np.where(pip > 0.5, mean, 0), unseen, **hover))

    needed = [np.zeros(1), *_likely_bodies(slabs, pip)]
    if ghost is not None:
        shared, own = ghost.matched(post.data, positions)
        earlier = _ghost_slabs(ghost.post, tuple(own), tuple(scale[shared]))
        earlier_pip = ghost.post.estimate.moments.pip[own]
        traces.insert(0, _shapes(shared, earlier, earlier_pip, style.GREY, ghost.name) | {"fillcolor": FILL})
        needed += _likely_bodies(earlier, earlier_pip)
    if true is not None and true.any():
        effects = np.flatnonzero(true)
        needed.append((true * scale)[effects])
        traces.append(style.truth_markers(effects, needed[-1]))
    span = None if y_range is None else _widened(y_range, np.concatenate(needed))
    # A margin that grew with the tick labels would shift the variables from under their PIP bars.
    yaxis = style.axis(title, range=span, zeroline=True, automargin=False, nticks=6, minexponent=2)
    if "<br>" in title:
        yaxis["title"]["font"]["size"] = style.SMALL_TEXT_SIZE
    return by_variable(traces, post.data, positions, height=230, yaxis=yaxis, hovermode="x")


def violin_key(post: Posterior) -> str:
    """How to read `violins`, for a caption."""
    if not post.has(Part.INCLUSION):
        bars = "A bar is how far the prior pulls an estimate to zero. " * post.has(Part.SHRINKAGE)
        return f"{bars}A violin is a coefficient's posterior."
    rest = "grey spike's width" if post.estimate.draws.spike else "grey dot's area"
    return f"A violin's width is the PIP, and the {rest} is 1 − PIP."


def _curve(draws: Floats, mean: float, sd: float) -> Curve | None:
    if can_smooth(draws):
        return binned_density(draws, points=32)
    return normal_curve(mean, sd) if sd > 0 else None


def _spike(draws: Floats) -> Curve | None:
    if can_smooth(draws):
        return binned_density(draws, points=32)
    return _curve(draws, draws.mean(), draws.std()) if len(draws) else None


def _ghost_slabs(post: Posterior, positions: tuple[int, ...], scale: tuple[float, ...]) -> list[Curve | None]:
    """The latest are remembered, since every frame of a drag has the same ghost."""
    asked, slabs = _GHOSTS.get(post, (None, []))
    if asked != (positions, scale):
        at = np.array(positions, dtype=int)
        _, _, mean, sd = _moments(post, at)
        parts = zip(
            post.estimate.draws.in_and_out(at, 1), post.working.unit[at], mean, sd, scale, strict=True
        )
        slabs = [_curve(draws * unit * by, m * by, s * by) for (draws, _), unit, m, s, by in parts]
        _GHOSTS[post] = (positions, scale), slabs
    return slabs


def _likely_bodies(slabs: list[Curve | None], pip: Floats) -> list[Floats]:
    """The ends of the middle 90% of each slab that the axis must not cut off."""
    likely = [slab for slab, share in zip(slabs, pip, strict=True) if slab and share >= _KEPT_IN_SIGHT]
    return [np.interp([0.05, 0.95], np.cumsum(density) / density.sum(), grid) for grid, density in likely]


def _shapes(slots: Ints, curves: list[Curve | None], shares: Floats, colour: str, name: str) -> Spec:
    """All the outlines as one trace, with a gap after each: many traces are slow to draw."""
    x: list[Floats] = [np.empty(0)]
    y: list[Floats] = [np.empty(0)]
    gap = np.array([np.nan])
    for slot, curve, share in zip(slots.tolist(), curves, shares.tolist(), strict=True):
        if curve is not None and share >= _LEAST_DRAWN:
            grid, density = curve
            half = _HALF_WIDTH * share * density / density.max()
            x += [slot + half, slot - half[::-1], gap]
            y += [grid, grid[::-1], gap]
    outline = style.line(
        np.concatenate(x), np.concatenate(y), colour, width=_EDGE, name=name, hoverinfo="skip"
    )
    return outline | style.filled(colour, 0.85)


def _moments(post: Posterior, positions: Ints) -> tuple[Floats, Floats, Floats, Floats]:
    """PIP, mean, and mean and SD if included. `summary` would also sort every variable's draws."""
    moments, unit = post.estimate.moments, post.working.unit[positions]
    return (
        moments.pip[positions],
        moments.mean[positions] * unit,
        moments.mean_if_included[positions] * unit,
        np.sqrt(moments.variance_if_included[positions]) * unit,
    )


def _descriptions(
    names: list[str], pip: Floats | None, overall: Floats, mean: Floats, sd: Floats, true: Floats | None
) -> list[str]:
    """Each variable's numbers, in the user's units whatever the axis shows."""
    texts = []
    for i, name in enumerate(names):
        lines = [f"<b>{style.plain(name)}</b>", f"Mean of β {overall[i]:.3g}"]
        if pip is not None:
            lines.insert(1, f"PIP {pip[i]:.3f}")
        if pip is not None and sd[i] > 0:
            lines.append(f"β if included {mean[i]:.3g} (SD {sd[i]:.2g})")
        if true is not None:
            lines.append(f"True β {true[i]:.3g}")
        texts.append("<br>".join(lines))
    return texts


def _widened(span: tuple[float, float], needed: Floats) -> tuple[float, float]:
    """In large steps, so that the axis seldom moves while an effect grows."""
    low, high = span
    length = (high - low) or float(np.ptp(needed)) or 1.0

    def room(excess: float) -> float:
        return length * (_GROWTH ** math.ceil(math.log1p(1.1 * excess / length) / math.log(_GROWTH)) - 1)

    return low - room(low - needed.min(initial=low)), high + room(needed.max(initial=high) - high)
