"""What every prior offers."""

from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from ..arrays import Floats, Progress
from ..datasets.dataset import Dataset
from ..datasets.working import Working
from ..engines import Method
from ..errors import InputError
from ..parts import Part
from ..settings import Configured
from .descriptions import Crossing, Drawn, Formulas, Normals, Shape


@dataclass(frozen=True)
class Prior(Configured):
    """A new prior needs the first five attributes, `formulas`, `shape` and `draw`."""

    key: ClassVar[str]  # its name in links and on the command line
    label: ClassVar[str]
    gist: ClassVar[str]
    colour: ClassVar[str]  # from the Okabe–Ito palette
    methods: ClassVar[tuple[type[Method], ...]]  # the usual one first

    parts: ClassVar[frozenset[Part]] = frozenset()
    size_field: ClassVar[str | None] = None  # the setting that `expecting` changes
    # The link parameter of the setting that is most worth dragging, and a value far from its default.
    contrast: ClassVar[tuple[str, float] | None] = None
    names_best_models: ClassVar[bool] = False  # whether its users read the MAP and WAM models
    is_main: ClassVar[bool] = False  # whether it is always in sight in the picker
    needs_long_chains: ClassVar[bool] = False

    def formulas(self, data: Dataset) -> Formulas:
        raise NotImplementedError

    def shape(self, data: Dataset, working: Working) -> Shape:
        """One coefficient's prior, averaged over the variables and over what is learned."""
        raise NotImplementedError

    def draw(
        self, data: Dataset, working: Working, count: int, rng: np.random.Generator, progress: Progress
    ) -> Drawn:
        raise NotImplementedError

    def resolved(self, data: Dataset) -> Self:
        """This prior with the defaults that depend on the data filled in."""
        return self

    def notes(self, data: Dataset) -> list[str]:
        """What `resolved` did that the user may not expect."""
        return []

    def rule_in_words(self, data: Dataset) -> str:
        """What a setting that names a rule, in place of a number, stands for."""
        return ""

    def lacks(self, part: Part) -> str | None:
        """A sentence, if its results are without this part."""
        return None if part in self.parts else f"{self.label} has no {part.value}."

    def stand_in(self, data: Dataset) -> str:
        """A sentence on what `draw` puts in place of a setting that cannot be drawn."""
        return ""

    def drawable(self) -> tuple[Self, str]:
        """For calibration: the prior with a known number for what cannot be drawn, and a sentence on that."""
        return self, ""

    def seconds_a_draw(self, data: Dataset) -> float:
        """A rough guess, good to a factor of a few."""
        product = 1e-10 * data.p**2 if data.working().has_gram else 5e-10 * data.n * data.p
        return 6e-8 * data.p + product

    def normals(self, data: Dataset, working: Working) -> Normals:
        raise InputError(self.lacks(Part.INCLUSION))

    def sweep_range(self, key: str, low: float, high: float, swept: set[str]) -> tuple[float, float]:
        """The usual range of a setting, narrowed to what suits this prior while all of `swept` vary."""
        return low, high

    def crossing(self) -> Crossing | None:
        """Where a spike of some width meets the slab."""
        return None

    # A prior with Part.INCLUSION overrides the rest.

    def inclusion(self, data: Dataset) -> Floats:
        """Each variable's prior probability of being in the model."""
        raise InputError(self.lacks(Part.INCLUSION))

    def sizes(self, data: Dataset, m: int) -> Floats:
        """The prior probability of 0, …, p variables, with m degrees of freedom."""
        raise InputError(self.lacks(Part.INCLUSION))

    def expecting(self, data: Dataset, effects: float) -> Self:
        """This prior, changed to expect that many effects."""
        raise InputError(self.lacks(Part.INCLUSION))

    def widened(self, factor: float) -> dict[str, float]:
        """The link parameters that multiply a fixed slab's variance by about this much."""
        return {}

    def size_caveat(self, data: Dataset, m: int) -> str:
        """Where the model's size departs from what the chance of inclusion alone would give."""
        return ""
