"""Priors on a prior's own settings."""

from dataclasses import dataclass

from .settings import POSITIVE, Configured, Setting, Slider, declare


@dataclass(frozen=True)
class Beta(Configured):
    """Density ∝ π^(a−1) (1 − π)^(b−1)."""

    a: float = declare(
        1.0,
        Setting(
            "prior count in",
            "π ~ Beta(a, b), with mean a/(a + b). A larger a favours larger models. "
            "Where a text writes Beta(a/2, b/2), enter the halves.",
            "a",
            POSITIVE,
            Slider(0.1, 100),
            prominent=True,
        ),
    )
    b: float = declare(
        1.0,
        Setting(
            "prior count out",
            "π ~ Beta(a, b), with mean a/(a + b). A larger b favours smaller models.",
            "b",
            POSITIVE,
            Slider(0.1, 10_000),
            prominent=True,
        ),
    )

    def __str__(self) -> str:
        return f"Beta({self.a:g}, {self.b:g})"


@dataclass(frozen=True)
class InverseGamma(Configured):
    """Density ∝ x^(−shape−1) exp(−scale/x)."""

    shape: float = declare(
        0.01,
        Setting(
            "shape",
            "Shape of the inverse-gamma prior. A larger shape holds the value closer to scale/shape.",
            domain=POSITIVE,
            slider=Slider(0.001, 100),
        ),
    )
    scale: float = declare(
        0.01,
        Setting(
            "scale",
            "Scale of the inverse-gamma prior, in the units of a variance. Values far below it are unlikely.",
            domain=POSITIVE,
            slider=Slider(0.001, 10_000),
        ),
    )

    def __str__(self) -> str:
        return f"InverseGamma({self.shape:g}, {self.scale:g})"
