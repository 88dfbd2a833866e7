"""Some sliders, and a frame for every combination of their stops. browser/stage.js plays them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from math import prod
from typing import Any, NamedTuple

import numpy as np

from bvs_core.links import Parameter, Values, as_text


class Dial(NamedTuple):
    parameter: Parameter
    stops: Sequence[Any]
    labels: Sequence[str]
    start: Any


def thinned(stops: Sequence[float], start: float, count: int) -> list[float]:
    """At most `count` of them, evenly spread, with `start` in place of the nearest."""
    stops = sorted({*stops, start})
    places = np.unique(np.linspace(0, len(stops) - 1, count).round().astype(int))
    places[np.abs(places - stops.index(start)).argmin()] = stops.index(start)
    return [stops[place] for place in places]


@dataclass
class Stage:
    dials: Sequence[Dial]
    frames: list[dict[str, Any]] = field(default_factory=list)  # in the order of `positions`
    _texts: dict[str, int] = field(default_factory=dict)

    def __len__(self) -> int:
        return prod(len(dial.stops) for dial in self.dials)

    def positions(self) -> Iterator[Values]:
        """The first slider changes fastest."""
        for stops in product(*(dial.stops for dial in reversed(self.dials))):
            yield {dial.parameter.key: stop for dial, stop in zip(self.dials, stops[::-1], strict=True)}

    def pooled(self, text: str) -> int:
        """A number that stands for a long text, which is stored once however many frames have it."""
        return self._texts.setdefault(text, len(self._texts))

    def content(self) -> dict[str, Any]:
        dials = [
            {
                "key": parameter.key,
                "label": parameter.setting.label,
                "meaning": parameter.setting.meaning,
                "stops": list(map(as_text, stops)),
                "labels": list(labels),
                "start": list(stops).index(start),
            }
            for parameter, stops, labels, start in self.dials
        ]
        return {"dials": dials, "frames": self.frames, "texts": list(self._texts)}
