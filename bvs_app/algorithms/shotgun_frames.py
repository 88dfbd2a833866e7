"""A shotgun recording as frames: one for each model visited."""

import numpy as np

from bvs_core.arrays import Floats
from bvs_core.errors import counted, listed
from bvs_core.formats import number
from bvs_core.recordings.shotgun import Neighbourhood, ShotgunRecording, Visit

from .wording import Animation, Frame, probability, rounded

_LISTED = 5


def _action(leaving: int, entering: int, names: list[str]) -> str:
    if leaving < 0:
        return f"add {names[entering]}"
    return f"delete {names[leaving]}" if entering < 0 else f"swap {names[leaving]} for {names[entering]}"


def _kind(leaving: int, entering: int) -> int:
    """The stage's row: add, delete or swap."""
    return 0 if leaving < 0 else 1 if entering < 0 else 2


def _frame(visit: Visit, around: Neighbourhood, names: list[str]) -> Frame:
    k, p = len(visit.model), len(names)
    where = f"T = {visit.temperature:.2f} · step {visit.step}"
    sides = list(zip(around.leaving[:_LISTED].tolist(), around.entering[:_LISTED].tolist(), strict=True))
    moves = list(zip(sides, around.scores, visit.chances, strict=False))
    frame: Frame = {"where": where, "run": visit.run, "temperature": visit.temperature, "score": visit.score}
    if move := visit.move:
        made, change = (move.leaving, move.entering), move.score - visit.score
        if made not in sides[: len(moves)]:
            moves[-1] = (made, move.score, move.chance)
        start = "From the empty model, " if not visit.step else ""
        rank = np.flatnonzero((around.leaving == move.leaving) & (around.entering == move.entering))
        frame["chosen"] = [_kind(*made), move.score, *rank.tolist()]
        frame["says"] = (
            f"{start}{around.survivors:,} of {counted(p + k * (p - k), 'neighbour')} "
            f"{'passes' if around.survivors == 1 else 'pass'} the screen, and the "
            f"search draws “{_action(*made, names)}” (probability {probability(move.chance)}), which "
            f"{'lowers' if change < 0 else 'raises'} the log posterior by {abs(change):.2f}."
        )
    else:
        made = None
        frame["says"] = (
            f"The run at T = {visit.temperature:.2f} ends here, after {counted(visit.step, 'step')}."
        )
    frame["moves"] = [
        [_action(*pair, names), number(score, ".2f"), f"{chance:.3f}", pair == made]
        for pair, score, chance in moves
    ]
    return frame


def shotgun_animation(recording: ShotgunRecording, names: list[str], shares: Floats | None) -> Animation:
    """A search often comes back to a model, so frames point into one list of places."""
    p, numbers = len(names), {model: at for at, model in enumerate(recording.neighbourhoods)}
    places = [
        {
            "model": listed((names[j] for j in sorted(model)), 12) or "no variables",
            "scores": rounded(around.scores, 2),
            "kinds": list(map(_kind, around.leaving.tolist(), around.entering.tolist())),
            "survivors": around.survivors,
            "screen": around.lowest_survivor,
            "whole": len(around.scores) == p + len(model) * (p - len(model)),
        }
        for model, around in recording.neighbourhoods.items()
    ]
    frames = [
        _frame(visit, recording.neighbourhoods[visit.model], names) | {"place": numbers[visit.model]}
        for visit in recording.visits
    ]
    found = None if shares is None else rounded(shares.T)
    return {"kind": "shotgun", "frames": frames, "places": places, "shares": found, "shown": []}
