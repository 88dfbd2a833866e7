"""One scenario as a file: some priors, each at every stop of up to three sliders."""

import weakref
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

from bvs_core import plots
from bvs_core.arrays import Progress
from bvs_core.datasets.dataset import Dataset
from bvs_core.datasets.examples import examples
from bvs_core.datasets.simulation import Simulation
from bvs_core.errors import InputError, counted, listed, quoted, shortened
from bvs_core.frames import CHARTS, Frame, Look, settings_in_words
from bvs_core.links import Draft, Values, as_text
from bvs_core.parts import Part
from bvs_core.plots import ghost, style
from bvs_core.plots.quick import as_json
from bvs_core.plots.variables import MOST_NAMED
from bvs_core.priors import PRIORS
from bvs_core.scenario import Scenario
from bvs_core.studies.ranges import usual_range
from bvs_core.studies.sweep_axes import sweep_axes

from ..compute import results
from ..state.sliders import Offer, grid, offered, usual_sliders
from .page import EMPTY_BYTES, packed, page
from .stage import Dial, Stage, thinned

MOST_SLIDERS = 3
STOPS = range(3, 26)  # that a slider may have
USUAL_STOPS = (15, 15, 9, 5)  # by the number of sliders
MOST_BYTES = 40_000_000
_MOST_BYTES_WITH_TRACES = 15_000_000
_LEAST_FRAME_BYTES, _TRACE_BYTES = 2500, 5000
_DRAWING_SECONDS = 0.04


class Forecast(NamedTuple):
    frames: int
    size: float  # bytes
    seconds: float
    traces: bool  # whether there is room for them


@dataclass(frozen=True, eq=False)
class Handout:
    """Each prior has the settings that the draft holds for it, and those of the sliders that it has."""

    draft: Draft
    look: Look
    priors: Sequence[str]
    sliders: Sequence[str] = ()
    stops: int | None = None

    def _draft(self, prior: str) -> Draft:
        return Draft(self.draft.shared | {"prior": prior}, {prior: dict(self.draft.by_prior.get(prior, {}))})

    def _offers(self, draft: Draft) -> dict[str, Offer]:
        scenario = results.suited_scenario(draft)[0]
        return offered(draft, scenario, results.dataset(scenario))

    @cached_property
    def offers(self) -> dict[str, str]:
        """The labels of the sliders that some of the priors have, by link parameter."""
        if unknown := [quoted(key) for key in self.priors if key not in PRIORS]:
            raise InputError(f"There is no prior called {listed(unknown)}. They are {listed(PRIORS, 20)}.")
        labels: dict[str, dict[str, None]] = {}
        for prior in self.priors:
            for key, offer in self._offers(self._draft(prior)).items():
                labels.setdefault(key, {})[offer.parameter.setting.label] = None
        return {key: " / ".join(own) for key, own in labels.items()}

    @property
    def usual_sliders(self) -> list[str]:
        """Two at most, which leaves each of them enough stops."""
        usual = usual_sliders(self.draft.prior, self.offers)
        return list(dict.fromkeys(usual[:1] + usual[-1:]))

    def _dial(self, offer: Offer, scenario: Scenario) -> Dial:
        """Over the range that a sweep would take. A setting that is automatic stays so at its start."""
        (parameter, values, shown), count = offer, self.stops or USUAL_STOPS[len(self.sliders)]
        assert parameter.setting.slider is not None
        low, high, step = parameter.setting.slider
        if axis := sweep_axes(scenario).get(parameter.key):
            low, high = usual_range(axis, scenario, results.dataset(scenario), self.sliders)
        elif not step:
            low, high = shown / 5, shown * 5
        every = grid(parameter.setting.slider, isinstance(shown, int))
        numbers = thinned([one for one in every if low <= one <= high], shown, count)
        start = parameter.value(values)
        stops = [start if number == shown else number for number in numbers]
        is_steady = not {"n", "p"} & set(self.sliders)  # or else the automatic value moves with those
        labels = [
            f"{stop} ({as_text(shown)})" if isinstance(stop, str) and is_steady else as_text(stop)
            for stop in stops
        ]
        return Dial(parameter, stops, labels, start)

    def _plan(self, prior: str) -> tuple[Stage, list[Scenario | str]]:
        """For each position, its scenario or why it has none."""
        draft = self._draft(prior)
        offers, (scenario, clashes) = self._offers(draft), results.suited_scenario(draft)
        refusal = scenario.method.refusal(scenario.prior, results.dataset(scenario).free)
        if reason := clashes[0] if clashes else refusal:
            raise InputError(f"{PRIORS[prior].label}: {reason.partition(' Meanwhile')[0]}")
        stage = Stage([self._dial(offers[key], scenario) for key in self.sliders if key in offers])
        if (least := len(stage) * _LEAST_FRAME_BYTES) > MOST_BYTES:  # before its positions are even listed
            raise _too_large(least)

        def at(position: Values) -> Scenario | str:
            for key, stop in position.items():
                offers[key].values[key] = stop
            moved, clashes = results.suited_scenario(draft)
            return f"{clashes[0].partition('. ')[0]}." if clashes else moved

        return stage, list(map(at, stage.positions()))

    @property
    def recipe(self) -> tuple[Any, ...]:
        """Equal for handouts that have the same frames. It keeps no upload alive."""
        settings = [self._draft(prior).link(private=True) for prior in self.priors]
        return (
            settings,
            self.draft.upload and weakref.ref(self.draft.upload),
            self.look,
            list(self.sliders),
            self.stops,
        )

    def _check(self) -> None:
        offers = self.offers
        if not self.priors:
            raise InputError("Choose at least one prior.")
        if len(self.sliders) > MOST_SLIDERS:
            raise InputError(f"A handout can have at most {MOST_SLIDERS} sliders.")
        if unknown := [quoted(key) for key in self.sliders if key not in offers]:
            raise InputError(
                f"None of these priors has a slider {listed(unknown)}. They have {listed(offers, 30)}."
            )
        if self.stops is not None and self.stops not in STOPS:
            raise InputError(f"A slider can have from {STOPS[0]} to {STOPS[-1]} stops.")

    @cached_property
    def forecast(self) -> Forecast:
        """Without fitting anything. Raises an `InputError` for a handout that cannot be made."""
        self._check()
        fits = [one for prior in self.priors for one in self._plan(prior)[1] if not isinstance(one, str)]
        size = EMPTY_BYTES + sum(map(_frame_bytes, fits))
        if size > MOST_BYTES:
            raise _too_large(size)
        traces = size + _TRACE_BYTES * len(fits) <= _MOST_BYTES_WITH_TRACES
        seconds = sum(one.method.seconds(one.prior, *results.size(one)) for one in fits)
        return Forecast(
            len(fits),
            size + traces * _TRACE_BYTES * len(fits),
            seconds + _DRAWING_SECONDS * len(fits),
            traces,
        )

    def _fitted(self, stage: Stage, scenario: Scenario, look: Look, progress: Progress) -> dict[str, Any]:
        """Not through the cache, which would lose a class's results to hundreds of these."""
        progress(0)  # outside the `try`, since it is how the work is stopped
        try:
            post = scenario.fit(progress=progress)
        except InputError as error:
            return {"refusal": str(error)}
        frame = Frame(scenario, post, look)
        caption = frame.caption
        needs = {"sets": post.has(Part.INCLUSION), "trace": self.forecast.traces and post.has(Part.STEPS)}
        for note in post.data.notes if self.draft.uploaded else ():  # they may quote the file's cells
            caption = caption.replace(f" {note}", "")
        return {
            "charts": {
                name: stage.pooled(as_json(frame.chart(name))) for name in CHARTS if needs.get(name, True)
            },
            "sentence": frame.sentence,
            "caption": caption,
            "cautions": list(map(str, post.cautions)),
            "names": stage.pooled("\n".join(map(shortened, post.data.names))),
            "pips": post.pip.round(3).tolist() if post.has(Part.INCLUSION) else None,
        }

    def parts(self, progress: Progress) -> list[str]:
        """All the work: a packed stage for each prior."""
        total, parts, done = self.forecast.frames, [], 0
        start = results.suited_scenario(self._draft(self.priors[0]))[0]
        span = plots.coefficient_range(results.dataset(start), start.standardize, start.intercept)
        look = replace(self.look, large=False, stacked=True, span=span)

        def at_share(done: int, share: float) -> None:
            progress((done + share) / total)

        for prior in self.priors:
            stage, planned = self._plan(prior)
            for one in planned:
                if isinstance(one, str):
                    stage.frames.append({"refusal": one})
                    continue
                stage.frames.append(self._fitted(stage, one, look, partial(at_share, done)))
                done += 1
            parts.append(packed(stage.content()))
        return parts

    def file(self, parts: Sequence[str], title: str = "", text: str = "") -> str:
        contents = {
            "text": text.strip(),
            "about": self._about(),
            "priors": [
                {"key": key, "label": PRIORS[key].label, "gist": PRIORS[key].gist, "fixed": self._fixed(key)}
                for key in self.priors
            ],
            "descriptions": CHARTS,
            "ghost": {"fill": ghost.FILL, "line": style.GREY},
        }
        return page(
            title.strip() or "Bayesian variable selection", ["publish/browser/handout.js"], contents, parts
        )

    def _fixed(self, prior: str) -> str:
        """The settings that no slider shows: the main ones of simulated data, and any that were changed."""
        draft = self._draft(prior)
        scenario, main = draft.scenario()[0], {"n", "p", "phi", "n_effects", "rho"}
        idle = scenario.data.idle() if isinstance(scenario.data, Simulation) else set()
        told = (main | draft.link(private=True).keys()) - idle - {"prior", "data", *self.sliders}
        texts = [text for key, text in settings_in_words(scenario, True) if key in told]
        return f"Held fixed: {', '.join(texts)}. All else has its default." if texts else ""

    def _about(self) -> str:
        source = self.draft.scenario()[0].data
        if isinstance(source, str):
            return (
                f"{examples()[source].title}. {examples()[source].about} Source: {examples()[source].source}"
            )
        if isinstance(source, Dataset):
            size = f"{counted(source.n, 'row')} and {counted(source.p, 'predictor')}"
            return (
                f"The data have {size}. This file holds the results and the columns' names, and none of the "
                "rows."
            )
        return "The data are simulated."


def _frame_bytes(scenario: Scenario) -> float:
    """In the file, without the trace. It is nearly all violins, which a spike with a width doubles."""
    p = results.size(scenario)[1]
    violins = (p if p <= MOST_NAMED else 30) * (1 + 0.8 * hasattr(scenario.prior, "epsilon"))
    return _LEAST_FRAME_BYTES + 730 * violins


def _too_large(size: float) -> InputError:
    return InputError(
        f"This handout would take {size / 1e6:,.0f} MB or more, and the limit is {MOST_BYTES // 10**6} MB. "
        "Choose fewer stops, sliders or priors."
    )
