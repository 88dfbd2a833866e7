"""A scenario as flat, readable link parameters, and back."""

from .draft import (
    FILE_NEEDED,
    MOST_CELLS,
    NAMING,
    SIMULATED,
    UPLOAD,
    Draft,
    data_choice,
    from_link,
    method_choice,
    prior_choice,
    public,
    to_link,
)
from .parameter import LEARNED, Parameter, Values, as_text, changed, parameters, take

__all__ = [
    "FILE_NEEDED",
    "LEARNED",
    "MOST_CELLS",
    "NAMING",
    "SIMULATED",
    "UPLOAD",
    "Draft",
    "Parameter",
    "Values",
    "as_text",
    "changed",
    "data_choice",
    "from_link",
    "method_choice",
    "parameters",
    "prior_choice",
    "public",
    "take",
    "to_link",
]
