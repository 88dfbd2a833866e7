"""One step of a lesson with its controls in one position: its numbers, its words and its claims."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..links import Values
from ..scenario import Scenario
from .fields import blaming
from .lesson import Chart, Claim, Step, Variant
from .quantities import QUANTITIES, Fitted
from .text import Text


@dataclass(frozen=True)
class Scene:
    step: Step
    values: Values
    fit: Callable[[Scenario], Fitted]  # asked many times for each scenario, so it should remember

    def scenario(self, variant: Variant) -> Scenario:
        with blaming(f"{self.step.place}.control"):
            return variant.at(self.values).scenario

    def result(self, variant: Variant) -> Fitted:
        with blaming(f"{self.step.place}.scenario"):
            return self.fit(self.scenario(variant))

    def moved(self, values: Values) -> "Scene":
        return replace(self, values=self.values | values)

    def along_first_control(self) -> list["Scene"]:
        key, control = next(iter(self.step.controls.items()))
        return [self.moved({key: stop}) for stop in control.stops]

    def scenarios(self, charts: Sequence[Chart]) -> list[Scenario]:
        """Everything that must be fitted to show the question, these charts and the explanation."""
        scenes = [self, self.moved(self.step.start)]
        scenes += self.along_first_control() if any(chart.lines for chart in charts) else []
        return list(dict.fromkeys(scene.scenario(one) for scene in scenes for one in self.step.variants))

    def look_up(self, owner: str, name: str, arguments: Sequence[Any]) -> Any:
        if not owner and name in self.values:
            return self.values[name]
        variant = next(one for one in self.step.variants if one.name == owner)
        if name in QUANTITIES:
            return QUANTITIES[name](self.result(variant), *arguments)
        return variant.at(self.values).values[name]

    def explanation(self) -> list[Text]:
        """The paragraphs whose conditions hold."""
        return [text for text, when in self.step.explanation if when is None or when.holds(self.look_up)]

    def terms(self, revealed: bool) -> list[str]:
        """Those of the glossary that are on screen."""
        texts = [self.step.question, *([*self.explanation(), *self.step.replies] if revealed else [])]
        return sorted({term for text in texts for term in text.terms}, key=str.casefold)

    def complaints(self) -> list[str]:
        return [f"{one.holds.place}: This claim is false here: {one.says}" for one in self.broken_claims()]

    def broken_claims(self) -> list[Claim]:
        """The claims that are made for this position, and are false."""
        made = [claim for claim in self.step.claims if claim.at in (None, self.values)]
        return [claim for claim in made if not claim.holds.holds(self.look_up)]
