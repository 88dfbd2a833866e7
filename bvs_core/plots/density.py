"""Smooth curves from draws, quickly and in few points."""

import numpy as np

from ..arrays import Floats

FEWEST_DRAWS = 30  # below this, a kernel estimate shows mostly noise
_TAIL = 0.002  # left off each end, so that one stray draw does not stretch the curve
_REFINEMENT = 4  # bins to each point returned


def binned_density(draws: Floats, points: int = 40) -> tuple[Floats, Floats]:
    """A grid and the Gaussian kernel density on it, with Silverman's bandwidth. The draws must vary."""
    ordered = np.sort(draws)
    last = len(ordered) - 1
    low, lower, upper, high = (ordered[round(share * last)] for share in (_TAIL, 0.25, 0.75, 1 - _TAIL))
    spread = min(ordered.std(), (upper - lower) / 1.34) or ordered.std()
    # A kernel narrower than the grid could fall between its points.
    bandwidth = max(0.9 * spread * len(ordered) ** -0.2, 0.7 * (high - low) / points)
    bins = (points - 1) * _REFINEMENT + 1
    grid, step = np.linspace(low - 2 * bandwidth, high + 2 * bandwidth, bins, retstep=True)
    counts = np.diff(np.searchsorted(ordered, grid[0] + step * (np.arange(bins + 1) - 0.5)))
    reach = int(4 * bandwidth / step)
    kernel = normal_density(np.arange(-reach, reach + 1) * step, bandwidth)
    density = np.convolve(counts, kernel)[reach : reach + bins] / len(ordered)
    return grid[::_REFINEMENT], density[::_REFINEMENT]


def normal_density(x: Floats, sd: float | Floats) -> Floats:
    return np.exp(-0.5 * (x / sd) ** 2) / (sd * np.sqrt(2 * np.pi))


def normal_curve(mean: float, sd: float, points: int = 25) -> tuple[Floats, Floats]:
    offsets = np.linspace(-3, 3, points) * sd
    return mean + offsets, normal_density(offsets, sd)


def can_smooth(draws: Floats) -> bool:
    return len(draws) >= FEWEST_DRAWS and bool(np.ptp(draws) > 0)
