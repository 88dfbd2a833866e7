"""A Gibbs recording as frames: update by update at first, then sweep by sweep."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import logit

from bvs_core.arrays import Bools, Floats
from bvs_core.errors import counted
from bvs_core.formats import number
from bvs_core.recordings.gibbs import GibbsRecording
from bvs_core.recordings.shown_variables import leading

from .hyperparameter_steps import hyperparameter_steps
from .wording import Animation, Frame, probability, rounded

_UPDATES = 60  # about this many are shown one by one,
_SWEEPS = (3, 8)  # in this range of sweeps


class _Frames:
    def __init__(self, recording: GibbsRecording, names: list[str], exact: Floats | None) -> None:
        self.recording, self.names, self.exact = recording, names, exact
        self.shown = leading(recording.pip)
        self.drawn, self.models, self.running = recording.drawn, recording.models, recording.running_pip

    def __iter__(self) -> Iterator[Frame]:
        slow = int(np.clip(_UPDATES // len(self.shown), *_SWEEPS))
        for row in range(len(self.models)):
            if row < slow:
                yield from (self._update(row, j) for j in self.shown.tolist())
                yield self._swap(row) if self.recording.swap(row) else self._sweep(row)
                yield from self._hyperparameters(row)
            else:
                yield self._sweep(row)

    def _frame(self, row: int, what: str, model: Bools, pip: Floats, done: int) -> Frame:
        return {
            "where": f"Sweep {self.recording.sweeps[row]:,} · {what}",
            "model": model[self.shown].astype(int).tolist(),
            "pip": rounded(pip[self.shown]),
            "done": done,
        }

    def _cells(self, row: int, j: int, *names: str) -> list[float]:
        return [float(self.recording.tables[name][row, j]) for name in names]

    def _update(self, row: int, j: int) -> Frame:
        recording, name, p = self.recording, self.names[j], len(self.names)
        before = self.models[row - 1] if row else np.zeros(p, bool)
        reached = np.arange(p) <= j
        model = np.where(reached, self.drawn[row], before)
        pip = np.where(reached, self.running[row], self.running[row - 1] if row else 0)
        chance, uniform = self._cells(row, j, "chance", "uniform")
        outcome = (("stays out", "enters"), ("leaves", "stays in"))[int(before[j])][int(model[j])]
        frame = self._frame(row, name, model, pip, row) | {"active": self._places(j)}
        if recording.tables["log_odds"][row, j] == -math.inf:
            says = f"{name} stays out: the g-prior rules out a model with dependent columns or a perfect fit."
            return frame | {"says": says, "formula": ["P(γⱼ = 1 | rest) = 0"]}
        says = (
            f"{name} is in with probability {probability(chance)}; the uniform draw, {uniform:.3f}, is "
            f"{'below' if model[j] else 'above'} that, so it {outcome}."
        )
        frame["coin"] = rounded([chance, uniform])
        if recording.single_site:
            beta = number(recording.tables["beta"][row, j])
            says = f"With its coefficient drawn as {beta}, {says}"
            return frame | {"says": says} | self._single_site(row, j, bool(before[j]))
        others = int(model.sum() - model[j])
        says = f"With {counted(others, 'other variable')} in the model, {says}"
        return frame | {"says": says, "formula": self._collapsed(row, j, others)}

    def _collapsed(self, row: int, j: int, others: int) -> list[str]:
        log_odds, chance, mean, variance = self._cells(row, j, "log_odds", "chance", "mean", "variance")
        spike_slab, given = self.recording.problem.spike_slab, self.recording.outcomes[row].given
        prior = self.recording.prior_log_odds(j, others)
        held = [f"{'g' if spike_slab.zellner else 'τ²'} = {number(given.slab)}"] * spike_slab.slab_learned
        held += [f"σ² = {number(given.sigma2)}"] * spike_slab.sigma2_in_ridge
        factor, odds = number(log_odds - prior, ".2f"), number(log_odds, ".2f")
        return [
            "log odds = log Bayes factor + log prior odds",
            f"  = {factor} {'−' if prior < 0 else '+'} {abs(prior):.2f} = {odds}"
            + (f", at {', '.join(held)}" if held else ""),
            f"P(γⱼ = 1 | other γ, y) = 1 / (1 + exp({number(-log_odds, '.2f')})) = {chance:.3f}",
            f"If it is in, βⱼ has mean {number(mean)} and SD {number(variance**0.5)}",
        ]

    def _single_site(self, row: int, j: int, was_in: bool) -> Frame:
        log_odds, chance, mean, variance, beta = self._cells(
            row, j, "log_odds", "chance", "mean", "variance", "beta"
        )
        pi, _, sigma2 = self.recording.outcomes[row].given
        epsilon = self.recording.problem.spike_slab.spike
        tau2 = float(self.recording.problem.spike_slab.slab_by_variable[0]) + epsilon
        # The size of β at which the spike and the slab are equally likely.
        edge = 2 * sigma2 * (0.5 * math.log(tau2 / epsilon) - logit(pi)) / (1 / epsilon - 1 / tau2)
        v = f"τ² = {number(tau2)}" if was_in else f"ε = {number(epsilon)}"
        formula = [
            "βⱼ ~ N(v xⱼᵀr / (1 + v xⱼᵀxⱼ), σ²v / (1 + v xⱼᵀxⱼ))",
            f"  = N({number(mean)}, {number(variance**0.5)}²), as v = {v}",
            "odds = π N(βⱼ; 0, σ²τ²) / ((1 − π) N(βⱼ; 0, σ²ε))",
            f"  = exp({number(log_odds, '.2f')}), at π = {number(pi)} and σ² = {number(sigma2)}",
            f"P(γⱼ = 1 | rest) = odds / (1 + odds) = {chance:.3f}",
        ]
        return {"formula": formula, "bell": [mean, variance**0.5, beta, math.sqrt(max(edge, 0))]}

    def _hyperparameters(self, row: int) -> Iterator[Frame]:
        for symbol, says, formula in hyperparameter_steps(self.recording, row):
            frame = self._frame(row, symbol, self.models[row], self.running[row], row + 1)
            yield frame | {"says": says, "formula": formula, "active": []}

    def _swap(self, row: int) -> Frame:
        swap = self.recording.swap(row)
        assert swap is not None
        chances = self.recording.swap_chances(row)
        leaving, entering = (self.names[j] for j in swap)
        taker = "it keeps the place" if swap[0] == swap[1] else f"{entering} takes it"
        likeliest = [j for j in np.argsort(-chances)[:3].tolist() if chances[j] > 0]
        return self._frame(row, "swap", self.models[row], self.running[row], row + 1) | {
            "says": f"In the swap move, {leaving} is picked at random to compete for its place with every "
            f"variable outside the model; {taker}, which had probability {probability(chances[swap[1]])}.",
            "active": self._places(*swap),
            "formula": [
                "P(j takes the place) ∝ p(the others and j | y)",
                *(f"  {self.names[j]}: {chances[j]:.3f}" for j in likeliest),
            ],
        }

    def _sweep(self, row: int) -> Frame:
        sweeps = int(self.recording.sweeps[row])
        size = counted(int(self.models[row].sum()), "variable")
        says = f"After {counted(sweeps, 'sweep')} the model holds {size}"
        if self.exact is not None:
            gaps = np.abs(self.running[row] - self.exact)
            j = int(gaps.argmax())
            says += f", and the largest gap between a running PIP and the exact one is {gaps[j]:.3f}"
        else:
            j = int(np.abs(self.running[-1] - 0.5).argmin())
        total = self.recording.tables["total"][row, j]
        formula = [
            "running PIP = Σ P(γⱼ = 1 | rest) / sweeps",
            f"For {self.names[j]}, the {'least decided' if self.exact is None else 'furthest off'}:",
            f"  {total:,.3f} / {sweeps:,} = {self.running[row, j]:.3f}",
            *([] if self.exact is None else [f"  exact: {self.exact[j]:.3f}"]),
        ]
        frame = self._frame(row, "end", self.models[row], self.running[row], row + 1)
        return frame | {"says": f"{says}.", "formula": formula, "active": []}

    def _places(self, *variables: int) -> list[int]:
        return np.flatnonzero(np.isin(self.shown, variables)).tolist()


def gibbs_animation(recording: GibbsRecording, names: list[str], exact: Floats | None) -> Animation:
    frames = _Frames(recording, names, exact)
    return {
        "kind": "gibbs",
        "frames": list(frames),
        "shown": frames.shown.tolist(),
        "sweeps": recording.sweeps.tolist(),
        "running": rounded(frames.running[:, frames.shown].T),
        "exact": None if exact is None else rounded(exact[frames.shown]),
    }
