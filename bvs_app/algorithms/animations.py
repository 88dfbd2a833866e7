"""A scenario's recording, made once for all visitors, in the form that the player takes."""

import json
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from bvs_core.arrays import Progress
from bvs_core.datasets.dataset import Dataset
from bvs_core.engines import Exact
from bvs_core.engines.shotgun.neighbours import SCREEN
from bvs_core.errors import counted, listed, shortened
from bvs_core.plots import style
from bvs_core.posterior.diagnostics.accuracy import why_no_exact
from bvs_core.posterior.posterior import Posterior
from bvs_core.recordings.gibbs import GibbsRecording
from bvs_core.recordings.ibss import IBSSRecording
from bvs_core.recordings.recording import record, recording_seconds
from bvs_core.recordings.shotgun import ShotgunRecording
from bvs_core.recordings.shown_variables import MOST_SHOWN, first_predictors
from bvs_core.scenario import Scenario

from ..compute import cache, results
from ..state.link_parameters.algorithms import FEW
from ..ui import fits, work
from .gibbs_frames import gibbs_animation
from .ibss_frames import ibss_animation
from .shotgun_frames import shotgun_animation
from .wording import Animation

_WORKING_SCALE = "the working scale: by default, y and each predictor are centred and divided by their SDs"
_NAME_LENGTH = 20


class Playback(NamedTuple):
    animation: str  # JSON
    notes: list[str]


def _gibbs(
    recording: GibbsRecording, names: list[str], exact: Posterior | None
) -> tuple[Animation, list[str]]:
    note = (
        f"One chain of {recording.sweeps[-1]:,} sweeps from the empty model, with no burn-in: first "
        f"update by update, then ever faster. β and σ² are on {_WORKING_SCALE}."
    )
    return gibbs_animation(recording, names, exact.pip.to_numpy() if exact else None), [note]


def _ibss(recording: IBSSRecording, names: list[str], _: None) -> tuple[Animation, list[str]]:
    return ibss_animation(recording, names), [f"τ², σ² and the ELBO are on {_WORKING_SCALE}."]


def _shotgun(
    recording: ShotgunRecording, names: list[str], exact: Posterior | None
) -> tuple[Animation, list[str]]:
    visits = recording.visits
    notes = [
        "Log posteriors are relative to the empty model. The screen passes the best few neighbours, and "
        f"any within {SCREEN:g} of the best. A model is scored once it or a neighbour has been visited."
    ]
    if len(visits) < (visits[-1].run + 1) * (visits[-1].step + 1):
        notes.append("Only the early steps and the last model of each temperature are shown.")
    return shotgun_animation(recording, names, recording.shares(exact) if exact else None), notes


# By the key of a method: what makes the animation of its recording, and the notes on it.
_ANIMATORS: dict[str, Callable[..., tuple[Animation, list[str]]]] = {
    "gibbs": _gibbs,
    "ibss": _ibss,
    "shotgun": _shotgun,
}


def _made(
    scenario: Scenario, data: Dataset, few: bool, exact: Posterior | None, progress: Progress
) -> Playback:
    notes = []
    if few:
        scenario = first_predictors(scenario, data, FEW)
        notes.append(
            f"This run uses only the first {FEW} of the {data.p:,} predictors, with the same settings."
        )
        notes += scenario.prior.notes(scenario.dataset())
        if data.truth is not None and (lost := int((data.truth.iloc[FEW:] != 0).sum())):
            notes.append(f"That leaves out {counted(lost, 'true effect')}.")
        data = scenario.dataset()
    recording = record(scenario, data, progress)
    if few and Exact in scenario.prior.methods:
        exact = replace(scenario, method=Exact()).fit(data)
    if data.always:
        notes.append(f"Always in the model, and so not shown: {listed(data.always)}.")
    data, exact = data.free, exact and exact.free
    names = [shortened(name, _NAME_LENGTH) for name in data.names]
    if data.p > MOST_SHOWN:
        notes.append(
            f"All {data.p:,} predictors take part, and the {MOST_SHOWN} of highest final PIP are shown."
        )
    animation, more = _ANIMATORS[scenario.method.key](recording, names, exact)
    shown = animation.pop("shown")
    animation |= {
        "names": [names[j] for j in shown],
        "effects": [] if data.truth is None else (data.truth.iloc[shown] != 0).tolist(),
        "colours": {"prior": scenario.prior.colour, "truth": style.TRUTH, "grey": style.GREY},
    }
    return Playback(json.dumps(animation, allow_nan=False, separators=(",", ":")), notes + more)


def playback(scenario: Scenario, few: bool) -> Playback | None:
    """None when the work is refused or waits to be asked for. `few` keeps only the first predictors."""
    data, exact = results.dataset(scenario), None
    if not few and not why_no_exact(data, scenario.prior) and results.exact_is_at_hand(scenario):
        exact = fits.exact(scenario, "exact")
    seconds = recording_seconds(scenario, data.n, FEW if few else data.p)
    if few and Exact in scenario.prior.methods:
        seconds += Exact().seconds(scenario.prior, data.n, FEW)
    job = cache.Job(
        ("recording", scenario, few, exact is None),
        lambda progress: _made(scenario, data, few, exact, progress),
        lambda: seconds,
    )
    return work.kept(
        job,
        key="recording",
        what="This recording",
        remedy="Fewer predictors, or lighter settings under Computation, make it quicker.",
    )


def missing_exact(scenario: Scenario) -> str | None:
    """Say why a run on all the predictors has no exact answer beside it, or offer the slow work for one."""
    if Exact not in scenario.prior.methods:
        return None
    reason = why_no_exact(results.dataset(scenario), scenario.prior)
    if not reason and not results.exact_is_at_hand(scenario) and fits.exact(scenario, "exact"):
        st.rerun()
    return reason
