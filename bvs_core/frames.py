"""A frame: the charts and the words that one scenario shows.

A page and a slider that is being dragged both draw frames, so they cannot disagree.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from . import links, plots
from .datasets.dataset import Dataset
from .errors import listed
from .parts import Part
from .plots.coefficients.coefficient_axis import coefficient_scale
from .plots.coefficients.violins import violin_key
from .plots.computation.trace_grid import trace_grid
from .plots.ghost import Ghost
from .plots.inclusion.pip_bars import selection_line
from .plots.priors.prior_shape import shape_of
from .plots.quick import enlarged, quickly
from .plots.style import Spec
from .plots.variables import MOST_NAMED
from .posterior.posterior import Posterior
from .posterior.selection import Rule
from .posterior.sentence import HALF, movement, result_sentence
from .scenario import Scenario

# By name, with what a screen reader says of each.
CHARTS = {
    "prior_shape": "The prior of one coefficient",
    "pips": "Each variable's posterior inclusion probability, or how far it is shrunk",
    "violins": "Each coefficient's posterior",
    "sets": "The credible sets",
    "trace": "The course of the computation",
}
COEFFICIENT = "beta_"  # before a variable's name in `Look.trace`, to keep a column named "pi" apart from π
GRID = "grid"
_LARGE = 1.4
_LEAST_HEIGHT = 260  # so that two fit on a screen
_MOST_DIFFERENCES = 3


class Result(NamedTuple):
    scenario: Scenario
    post: Posterior


@dataclass(frozen=True)
class Look:
    """What changes a frame without changing its fit."""

    truth: bool = True
    level: float = 0.95
    rule: Rule = HALF
    trace: str = ""  # one of `traceable`; any other stands for the first of them
    large: bool = False  # for the back of a room
    stacked: bool = True  # the violins stand under the PIP bars
    span: tuple[float, float] | None = None  # of the violins' axis, in place of the one that suits the data


def traceable(post: Posterior) -> list[str]:
    """What the trace can show, where there is a choice."""
    if not post.has(Part.CHAINS):
        return []
    return [*post.chains.parameters, GRID, *(COEFFICIENT + name for name in post.data.names)]


def traced(choice: str) -> tuple[str | None, str | None]:
    """The variable or the parameter that a choice names; the other is None."""
    return (choice.removeprefix(COEFFICIENT), None) if choice.startswith(COEFFICIENT) else (None, choice)


def prior_picture(scenario: Scenario, data: Dataset, ghost: tuple[Scenario, Dataset] | None = None) -> Spec:
    """The part of a frame that needs no fit."""
    data = data.free
    shape = ghost and shape_of(ghost[0].prior, ghost[1].free, ghost[0].standardize, ghost[0].intercept)
    switches = {"standardize": scenario.standardize, "intercept": scenario.intercept}
    return quickly(plots.prior_shape, scenario.prior, data, **switches, ghost=shape)


@dataclass(frozen=True)
class Frame:
    """Each part is made when it is asked for. The words are plain text."""

    scenario: Scenario
    post: Posterior
    look: Look
    pinned: Result | None = None
    start: Result | None = None  # of a drag. It is the ghost, unless a result is pinned
    exact: Posterior | None = None

    @property
    def sentence(self) -> str:
        return result_sentence(self.post, truth=self.look.truth, rule=self.look.rule, spelt_out=True)

    @property
    def since_the_pin(self) -> str:
        if self.pinned is None:
            return ""
        if self.pinned.scenario == self.scenario:
            return "This result is pinned. Change a setting or the prior, and it stays behind in grey."
        pinned = _differences(self.pinned.scenario, self.scenario)
        return f"Pinned with {pinned}. Since then, {movement(self.pinned.post, self.post)}"

    @property
    def caption(self) -> str:
        notes = [note for note in self.post.warnings if note not in self.post.cautions]
        return " ".join([violin_key(self.post), *notes])

    @property
    def texts(self) -> dict[str, str]:
        """All the words, by the keys of their places on a page."""
        return {"reading": self.sentence, "since_pin": self.since_the_pin, "violin_key": self.caption}

    def chart(self, name: str) -> Spec:
        """One of `CHARTS`."""
        spec = getattr(self, f"_{name}")()
        if not self.look.large or name == "prior_shape":
            return spec
        spec = enlarged(spec, _LARGE)
        if name != "sets" and (name, self.look.trace) != ("trace", GRID):  # those need a row for each item
            spec["layout"]["height"] = _LEAST_HEIGHT
        return spec

    @property
    def _earlier(self) -> Result | None:
        return self.pinned or self.start

    @property
    def _ghost(self) -> Ghost | None:
        if self._earlier is None or self._earlier.post.data.index.intersection(self.post.data.index).empty:
            return None
        return Ghost(self._earlier.post, "Pinned" if self.pinned else "Start")

    def _prior_shape(self) -> Spec:
        earlier = self._earlier
        return prior_picture(self.scenario, self.post.data, earlier and (earlier.scenario, earlier.post.data))

    def _pips(self) -> Spec:
        post, truth = self.post, self.look.truth
        if post.has(Part.INCLUSION):
            spec = quickly(plots.pip_bars, post, truth=truth, exact=self.exact, ghost=self._ghost)
            if self.look.rule != HALF:
                spec["layout"]["shapes"] = [selection_line(self.look.rule.cut(post.free.pip.to_numpy()))]
        elif post.has(Part.SHRINKAGE):
            spec = quickly(plots.shrinkage_bars, post, truth=truth, ghost=self._ghost)
        else:
            spec = quickly(plots.intervals, post, truth=truth)
            spec["layout"]["height"] = _LEAST_HEIGHT
            return spec
        if self.look.stacked and self.post.data.p <= MOST_NAMED:  # the violins' axis has the same title
            del spec["layout"]["xaxis2"]["title"]
            spec["layout"]["margin"]["b"] = 26
        return spec

    def _violins(self) -> Spec:
        """On the ghost's axis, which therefore holds still while the data change."""
        ghost, (scenario, post) = self._ghost, (self.scenario, self.post)
        if (
            ghost
            and self._earlier
            and coefficient_scale(ghost.post.data)[1] == coefficient_scale(post.data)[1]
        ):
            scenario, post = self._earlier
        y_range = self.look.span or plots.coefficient_range(
            post.data, scenario.standardize, scenario.intercept
        )
        return quickly(plots.violins, self.post, truth=self.look.truth, y_range=y_range, ghost=ghost)

    def _sets(self) -> Spec:
        return quickly(plots.credible_sets, self.post, self.look.level, truth=self.look.truth)

    def _trace(self) -> Spec:
        if not self.post.has(Part.CHAINS):
            return quickly(plots.trace, self.post)
        if self.look.trace == GRID:
            return quickly(trace_grid, self.post, self.post.chains)
        choices = traceable(self.post)
        return quickly(
            plots.trace, self.post, *traced(self.look.trace if self.look.trace in choices else choices[0])
        )


def _differences(pinned: Scenario, scenario: Scenario) -> str:
    """The pinned scenario's settings, where they are not the present one's."""
    alike = type(pinned.prior) is type(scenario.prior)  # or else their own settings do not compare
    then, now = (dict(settings_in_words(each, alike)) for each in (pinned, scenario))
    return listed((text for key, text in then.items() if now.get(key, text) != text), _MOST_DIFFERENCES)


def settings_in_words(scenario: Scenario, with_the_priors: bool) -> Iterator[tuple[str, str]]:
    """Each link parameter in use, and its value as in "n = 250"."""
    draft = links.Draft.of(scenario)
    for parameter, values in draft.in_use():
        if values is draft.own and not with_the_priors:
            continue
        learned = parameter.value(values) == links.LEARNED
        for each in (parameter, *parameter.parts) if learned else (parameter,):
            setting, value = each.setting, each.value(values)
            words: Mapping[Any, str] = (
                {True: "on", False: "off"} if isinstance(value, bool) else setting.choices or {}
            )
            text = words.get(value) or links.as_text(value) or "none"
            lead = (
                f"{setting.symbol} = "
                if setting.symbol
                else ""
                if setting.choices
                else f"{setting.name.lower()} = "
            )
            yield each.key, lead + text
