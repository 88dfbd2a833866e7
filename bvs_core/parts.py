"""The optional parts of a result. A result says which it has, and each view says which it needs."""

from enum import Enum


class Part(Enum):
    """Each value completes the words "has no"."""

    # These three come from the prior,
    INCLUSION = "inclusion probabilities, since it leaves no variable out"
    MODELS = "posterior over models"
    SHRINKAGE = "shrinkage factors of its own for each coefficient"
    # and the rest from the method.
    STEPS = "steps to trace"
    CHAINS = "chains"
    SINGLE_EFFECTS = "single effects"
    SEARCH = "search among models"
    MISSED_MODELS = "error that enumeration would show"
