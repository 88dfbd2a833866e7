"""What every method of computing a posterior offers. Each lives beside its engine."""

from dataclasses import dataclass
from typing import Any, ClassVar, Protocol, Self, runtime_checkable

from ..arrays import Progress
from ..datasets.dataset import Dataset
from ..datasets.working import FULL_GRAM_LIMIT, Working
from ..settings import Configured
from .algebra.scale_mixture import ScaleMixture
from .algebra.spike_slab import SpikeSlab
from .output.estimate import Estimate

_NEARLY_DONE = 0.99


class OverModels(Protocol):
    """What Gibbs sampling, enumeration and the search need of a prior."""

    def spike_slab(self, data: Dataset) -> SpikeSlab: ...

    @property
    def outline(self) -> SpikeSlab:
        """The prior on a token table: what it learns and what it fixes is the same on any."""

    def typical_size(self, p: int) -> float: ...


@runtime_checkable
class Shrinking(Protocol):
    """What Gibbs sampling needs of a shrinkage prior."""

    def scale_mixture(self) -> ScaleMixture: ...


@dataclass(frozen=True)
class Method(Configured):
    """A new method needs `key`, `label` and `run`. Its settings are declared fields."""

    key: ClassVar[str]  # its name in links
    label: ClassVar[str]
    is_exact: ClassVar[bool] = False
    lighter: ClassVar[str] = "Smaller data, or lighter settings under Computation, make it quicker."

    def run(self, prior: Any, data: Dataset, working: Working, seed: int, progress: Progress) -> Estimate:
        """The posterior on the working scale. The prior's defaults have been filled in."""
        raise NotImplementedError

    def seconds(self, prior: Any, n: int, p: int) -> float:
        """A guess at the time that `run` takes, good to a factor of a few."""
        return preparation(n, p) + 1e-9 * min(n, p) ** 2 * p

    def refusal(self, prior: Any, data: Dataset) -> str | None:
        """Why `run` would fail, if that is known before it starts."""
        return None

    def idle_for(self, prior: object) -> set[str]:
        """The fields that have no effect under this prior."""
        return self.idle()

    def automatic(self, p: int) -> dict[str, float]:
        """What each field that is left to "auto" stands for."""
        return {}

    def quickest_alike(self) -> Self:
        """The default settings, but for those that decide which code is compiled."""
        return type(self)()

    @property
    def algorithm(self) -> str | None:
        """The name of its steps, if there are any to watch."""
        return None

    def algorithm_for(self, prior: object) -> str | None:
        return self.algorithm

    @property
    def threshold(self) -> float:
        """The PIP above which a variable is in the weighted average model."""
        return 0.5

    @property
    def brief(self) -> str:
        """The label, and how much work was done."""
        return self.label

    @property
    def effort(self) -> str:
        """What the settings add up to, in words."""
        return ""

    def precision(self, largest_error: float) -> str:
        """How far many fits' PIPs can be trusted, given the largest of their Monte Carlo errors."""
        return f"Computed by {self.label}, which has no Monte Carlo error."


def before_checks(progress: Progress) -> Progress:
    """For work that checks of unknown length will follow."""
    return lambda share: progress(_NEARLY_DONE * share)


def nearly_done(progress: Progress) -> Progress:
    """For those checks, which can still be stopped."""
    return lambda share: progress(_NEARLY_DONE)


def one_pass(n: int, p: int) -> float:
    """The seconds that a product with X takes."""
    return 4e-10 * n * p


def preparation(n: int, p: int) -> float:
    """The seconds that scaling X and forming XᵀX take."""
    return 20 * one_pass(n, p) + (2e-11 * n * p * p if p <= FULL_GRAM_LIMIT else 0)
