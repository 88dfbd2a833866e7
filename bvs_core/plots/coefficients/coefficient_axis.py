"""One axis for all the coefficients, chosen from the data alone."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...datasets.dataset import Dataset
from ...datasets.working import Working
from ..style import plain

_ALIKE = 3.0  # predictors whose SDs are within this factor can share an axis in their own units
_MOST_STEPS = 12
_REACH = 3.2  # standard errors
_RULED_OUT = 25  # log likelihood below the best


class _Step(NamedTuple):
    model: list[int]
    estimate: Floats
    error: Floats
    residual: float  # sum of squares


def coefficient_scale(data: Dataset) -> tuple[Floats, str]:
    """What each coefficient is multiplied by on the axis, and the axis's title."""
    sd = data.working().x_scale
    if sd.max() <= _ALIKE * sd.min():
        return np.ones(data.p), "Coefficient β"
    response = plain(data.response) if len(data.response) <= 12 else "the response"
    return sd, f"Effect on {response}<br>per SD of variable"


def coefficient_range(data: Dataset, standardize: bool = True, intercept: bool = True) -> tuple[float, float]:
    """A `y_range` for `violins` that holds still while the prior changes.

    It covers zero and the least-squares estimates, with their errors, of each variable alone and of the
    models that forward selection passes through. Models that fit far worse than the last of those are left
    out: without an intercept, one uncentred predictor alone would take up all the others' effects.
    """
    working = data.working(standardize, intercept)
    to_axis = working.unit * coefficient_scale(data)[0]
    path = _forward_selection(working)
    least = path[-1].residual if path else working.yy
    plausible = least * np.exp(2 * _RULED_OUT / working.m)
    alone = working.xty / working.squares
    residual = np.maximum(working.yy - alone * working.xty, 0)
    estimate = np.where(residual <= plausible, alone, 0)
    error = np.sqrt(np.minimum(residual, plausible) / max(working.m - 1, 1) / working.squares)
    ends = [(estimate + sign * _REACH * error) * to_axis for sign in (-1, 1)]
    for step in (step for step in path if step.residual <= plausible):
        ends += [(step.estimate + sign * _REACH * step.error) * to_axis[step.model] for sign in (-1, 1)]
    values = np.concatenate(ends)
    low, high = min(values.min(), 0), max(values.max(), 0)
    return float(min(low, -0.25 * high)), float(max(high, -0.25 * low))


def _forward_selection(working: Working) -> list[_Step]:
    path: list[_Step] = []
    model: list[int] = []
    # What the model leaves of Xᵀy, of each column's square and of yᵀy, by Gram–Schmidt.
    xty, squares, residual = working.xty.copy(), working.squares.copy(), working.yy
    directions: list[Floats] = []
    idle = False
    for size in range(1, min(_MOST_STEPS, working.p, working.m // 2) + 1):
        free = squares > 1e-6 * working.squares
        gain = np.divide(xty**2, squares, out=np.zeros(working.p), where=free)
        j = int(gain.argmax())
        residual -= gain[j]
        noise = max(residual, 1e-12 * working.yy) / (working.m - size)
        telling = gain[j] > max(2 * np.log(working.p), 4) * noise  # more than the best of p gains by chance
        # One idle step is allowed, since a pair of variables can matter where neither does alone.
        if not free[j] or (idle and not telling):
            break
        idle = not telling
        products = working.transposed_times(working.columns([j])[0])
        direction = (products - sum(earlier * earlier[j] for earlier in directions)) / np.sqrt(squares[j])
        xty -= direction * xty[j] / np.sqrt(squares[j])
        squares -= direction**2
        directions.append(direction)
        model = [*model, j]
        if telling:
            inverse = np.linalg.inv(np.triu(np.array([earlier[model] for earlier in directions])))
            estimate = inverse @ (inverse.T @ working.xty[model])
            error = np.sqrt(noise * (inverse**2).sum(axis=1))
            path.append(_Step(model, estimate, error, noise * (working.m - size)))
    return path
