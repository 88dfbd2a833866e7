"""Smooth curves from draws, quickly and in few points."""

import math

import numpy as np

from ..arrays import Floats
from ..jit import compiled

FEWEST_DRAWS = 30  # below this, a kernel estimate shows mostly noise
_TAIL = 0.002  # left off each end, so that one stray draw does not stretch the curve
_REFINEMENT = 4  # bins to each point returned


def binned_density(draws: Floats, points: int = 40) -> tuple[Floats, Floats]:
    """A grid and the Gaussian kernel density on it, with Silverman's bandwidth. The draws must vary."""
    return _smoothed(np.sort(np.asarray(draws, float)), points)


@compiled
def _smoothed(ordered: Floats, points: int) -> tuple[Floats, Floats]:
    """Compiled, since a frame of violins needs up to 120 of these."""
    count = len(ordered)
    low, high = ordered[round(_TAIL * (count - 1))], ordered[round((1 - _TAIL) * (count - 1))]
    quartiles = ordered[round(0.75 * (count - 1))] - ordered[round(0.25 * (count - 1))]
    spread = min(ordered.std(), quartiles / 1.34) if quartiles else ordered.std()
    # A kernel narrower than the grid could fall between its points.
    bandwidth = max(0.9 * spread * count**-0.2, 0.7 * (high - low) / points)
    start, bins = low - 2 * bandwidth, (points - 1) * _REFINEMENT + 1
    step = (high - low + 4 * bandwidth) / (bins - 1)
    counts = np.zeros(bins)
    for value in ordered:
        place = (value - start) / step + 0.5
        if 0 <= place < bins:
            counts[int(place)] += 1
    reach = int(4 * bandwidth / step)
    grid, density = np.empty(points), np.zeros(points)
    for point in range(points):
        centre = point * _REFINEMENT
        grid[point] = start + centre * step
        for at in range(max(centre - reach, 0), min(centre + reach + 1, bins)):
            density[point] += counts[at] * math.exp(-0.5 * ((at - centre) * step / bandwidth) ** 2)
        density[point] /= count * bandwidth * math.sqrt(2 * math.pi)
    return grid, density


def normal_density(x: Floats, sd: float | Floats) -> Floats:
    return np.exp(-0.5 * (x / sd) ** 2) / (sd * np.sqrt(2 * np.pi))


def normal_curve(mean: float, sd: float, points: int = 25) -> tuple[Floats, Floats]:
    offsets = np.linspace(-3, 3, points) * sd
    return mean + offsets, normal_density(offsets, sd)


def can_smooth(draws: Floats) -> bool:
    return len(draws) >= FEWEST_DRAWS and bool(draws[0] != draws[-1] or np.ptp(draws) > 0)
