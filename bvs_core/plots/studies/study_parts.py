"""What the figures of a calibration study share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ...priors import PRIORS
from ...studies.calibration import Calibration
from .. import style

_SYMBOLS = ("circle", "square", "triangle-up", "triangle-down", "hexagram")


def listed_studies(studies: Calibration | Sequence[Calibration]) -> list[Calibration]:
    given = list(studies) if isinstance(studies, Sequence) else [studies]
    if not given or not all(isinstance(study, Calibration) for study in given):
        raise InputError("Give a result of calibrate(), or a list of them.")
    return given


def look(study: Calibration) -> tuple[str, str, str]:
    """The label, colour and marker of the prior that was fitted."""
    prior = study.experiment.scenario.prior
    return prior.label, prior.colour, _SYMBOLS[list(PRIORS).index(prior.key) % len(_SYMBOLS)]


def error_bars(shares: ArrayLike, errors: ArrayLike, colour: str) -> style.Spec:
    """Two standard errors each way, cut at 0 and 1."""
    share, reach = np.asarray(shares, float), 2 * np.asarray(errors, float)
    return {
        "array": np.minimum(reach, 1 - share),
        "arrayminus": np.minimum(reach, share),
        "color": style.translucent(colour, 0.7),
        "thickness": 1.5,
        "width": 0,
    }


def share_axis(title: str, **settings: Any) -> style.Spec:
    return style.axis(title, range=[-0.02, 1.02], dtick=0.2, tickformat=".0%", fixedrange=True) | settings
