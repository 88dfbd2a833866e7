"""A reason to doubt a result, with the change of settings that should remove it."""

from typing import Any, NamedTuple, Self


class Remedy(NamedTuple):
    label: str  # for its button
    changes: dict[str, Any]  # by link parameter


class Caution(str):
    """Its text names the remedy too, for those who have no button."""

    remedy: Remedy | None

    def __new__(cls, text: str, remedy: Remedy | None = None) -> Self:
        caution = super().__new__(cls, text)
        caution.remedy = remedy
        return caution
