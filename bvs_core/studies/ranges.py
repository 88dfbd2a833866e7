"""The range over which a setting is worth sweeping."""

from collections.abc import Sequence

from ..datasets.dataset import Dataset
from ..formats import significant
from ..scenario import Scenario
from .sweep_axes import SweepAxis

# Wide enough to see the selection change. The other settings run over their whole sliders.
_USUAL = {
    "pi": (0.001, 0.5),
    "w": (0.001, 0.5),
    "pi_b": (0.1, 1000),
    "tau2": (1e-3, 1e5),
    "epsilon": (1e-7, 0.1),
    "sigma2": (0.1, 10),
    "lam": (1e-5, 1e3),
    "g": (0.1, 1e7),
    "K": (1, 15),
    "max_size": (1, 20),
    "n": (20, 1000),
    "phi": (0, 0.24),
    "rho": (0, 0.96),
}
_MOST_EXPECTED = 50  # variables in the model; many more make each fit slow


def usual_range(
    axis: SweepAxis, scenario: Scenario, data: Dataset, swept: Sequence[str] = ()
) -> tuple[float, float]:
    """A range that is valid throughout and holds the present value. `swept` names the other axes."""
    assert axis.setting.slider is not None
    least, most, _ = axis.setting.slider
    low, high = _USUAL.get(axis.key, (least, most))
    prior = scenario.prior
    if axis.key in ("pi", "w") and high * data.p > _MOST_EXPECTED:
        low, high = least, significant(_MOST_EXPECTED / data.p, 1)
    elif axis.key in ("K", "max_size"):
        high = max(min(high, data.p), 2)
    elif axis.key == "sigma2" and not scenario.standardize:
        variance = data.working().y_scale ** 2
        low, high = significant(low * variance, 1), significant(high * variance, 1)
    low, high = prior.sweep_range(axis.key, low, high, {axis.key, *swept})
    low, high = max(low, least), min(high, most)
    if low >= high:
        low, high = least, most
    now = axis.value(scenario, prior.resolved(data))
    if now is not None:
        low, high = max(min(low, now), least), min(max(high, now), most)
    return low, high
