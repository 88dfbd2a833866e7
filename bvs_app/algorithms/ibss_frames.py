"""An IBSS recording as frames: one for each refit, and one for the end of each iteration."""

from bvs_core.errors import counted
from bvs_core.formats import number
from bvs_core.recordings.ibss import IBSSRecording, Moment, Refit

from .wording import Animation, Frame, probability, rounded


def _refit_says(moment: Moment, refit: Refit, names: list[str]) -> str:
    effect = f"Effect {refit.effect + 1}"
    if not moment.tau2[refit.effect]:
        spare = not moment.tau2[refit.effect + 1 :].any() and refit.effect + 1 < len(moment.tau2)
        rest = ", and the later effects would find the same" if spare else ""
        return f"{effect} finds nothing in what the others leave of y: its τ² is 0, so it is off{rest}."
    return (
        f"{effect} is fitted to what the others leave of y, and its likeliest place is "
        f"{names[refit.favourite]}, with probability {probability(refit.favourite_alpha)} "
        f"(τ² = {number(moment.tau2[refit.effect])})."
    )


def _end_says(moment: Moment, before: float | None, verdict: str) -> str:
    on = counted(int((moment.tau2 > 0).sum()), "effect")
    rise = "" if before is None else f", up by {number(max(moment.elbo - before, 0), '.2g')}"
    return (
        f"Iteration {moment.iteration} ends with {on} on and σ² = {number(moment.sigma2)}; the ELBO is "
        f"{number(moment.elbo, '.2f')}{rise}{verdict}."
    )


def ibss_animation(recording: IBSSRecording, names: list[str]) -> Animation:
    frames: list[Frame] = []
    before = None
    for moment in recording.moments:
        frame: Frame = {
            "alpha": [
                rounded(row, 3) if tau2 else None for row, tau2 in zip(moment.alpha, moment.tau2, strict=True)
            ],
            "pip": rounded(moment.pip, 3),
            "elbo": moment.elbo,
        }
        if refit := moment.refit:
            what, says = f"effect {refit.effect + 1}", _refit_says(moment, refit, names)
            frame |= {"effect": refit.effect, "z": rounded(refit.z, 2)}
        else:
            verdict = ", so IBSS has converged" if recording.converged else ", and IBSS stops unconverged"
            what, says = "end", _end_says(moment, before, verdict if moment is recording.moments[-1] else "")
            before = moment.elbo
        frames.append(frame | {"where": f"Iteration {moment.iteration} · {what}", "says": says})
    return {"kind": "ibss", "frames": frames, "shown": recording.shown.tolist()}
