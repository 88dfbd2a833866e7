"""Everything that decides a result, as one value: the cache key and the content of a link."""

from dataclasses import dataclass, field

from .arrays import Progress
from .datasets.dataset import Dataset
from .datasets.examples import load_dataset
from .datasets.simulation import Simulation
from .engines import Method
from .errors import InputError, quoted
from .fitting import fit
from .knowledge import ALWAYS, PRIOR_ODDS
from .parts import Part
from .posterior.posterior import Posterior
from .priors import PointMass, Prior
from .settings import Configured, Setting, Slider, at_least, declare


@dataclass(frozen=True, kw_only=True)
class Scenario(Configured):
    """Data, prior, method and seed. `data` is a `Simulation`, a `Dataset`, or the name of a bundled one."""

    data: Simulation | Dataset | str = field(default_factory=Simulation)
    prior: Prior = field(default_factory=PointMass)
    method: Method = None  # type: ignore[assignment]  # None becomes the prior's usual method
    seed: int = declare(
        0,
        Setting(
            "Seed",
            "Fixes every random number: the simulated sample, and the draws of the method.",
            domain=at_least(0),
            slider=Slider(0, 2**32 - 1, 1),
        ),
    )
    standardize: bool = declare(
        True,
        Setting(
            "Standardise",
            "Divide y and each predictor by its SD before fitting, so that the prior does not depend on "
            "their units. Results are always shown in the original units.",
        ),
    )
    intercept: bool = declare(
        True,
        Setting("Intercept", "On: β₀ has a flat prior. Off: the regression passes through the origin."),
    )
    log_y: bool = declare(
        False,
        Setting(
            "Logarithm of y",
            "Fit log y, or log(1 + y) if some y is zero. It often suits a response that is skewed to the "
            "right. It has no effect on simulated data.",
        ),
    )
    always: tuple[str, ...] = declare((), ALWAYS)
    prior_odds: tuple[tuple[str, float], ...] = declare((), PRIOR_ODDS)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.data, Simulation | Dataset | str) or not isinstance(self.prior, Prior):
            raise InputError(
                "A scenario needs data (a Simulation, a Dataset or a bundled set's name) and a prior, "
                "such as PointMass()."
            )
        if self.method is None:
            object.__setattr__(self, "method", self.prior.methods[0]())
        elif not isinstance(self.method, Method):
            raise InputError(f"method must be a method, such as Exact(), not {quoted(self.method)}.")

    def idle(self) -> set[str]:
        idle = {"log_y"} if isinstance(self.data, Simulation) else set()
        return idle | ({"prior_odds"} if self.prior.lacks(Part.INCLUSION) else set())

    @property
    def source(self) -> tuple[object, ...]:
        """The part that decides the data. Scenarios that agree in it can share one `Dataset`."""
        variant = self.seed if isinstance(self.data, Simulation) else self.log_y
        return self.data, variant, self.always, self.prior_odds

    def dataset(self) -> Dataset:
        """It carries `always` and `prior_odds`, so that whatever is fitted to it keeps to them."""
        if isinstance(self.data, Simulation):
            return self._told(self.data.dataset(self.seed))
        data = self.data if isinstance(self.data, Dataset) else load_dataset(self.data)
        return self._told(data.logged() if self.log_y else data)

    def _told(self, data: Dataset) -> Dataset:
        return data.knowing(self.always, dict(self.prior_odds)) if self.always or self.prior_odds else data

    def fit(self, data: Dataset | None = None, *, progress: Progress | None = None) -> Posterior:
        """The posterior. Pass `data` where `dataset()` is already at hand."""
        return fit(
            self.dataset() if data is None else self._told(data),
            self.prior,
            self.method,
            self.seed,
            self.standardize,
            self.intercept,
            progress=progress,
        )
