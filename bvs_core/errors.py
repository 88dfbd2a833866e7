"""The one exception that bad input raises, and the wording its messages share."""

from collections.abc import Iterable


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the remedy."""


def listed(names: Iterable[object], most: int = 6) -> str:
    """'a, b and c', cut short with a count when there are more than `most`."""
    items = [str(name) for name in names]
    if len(items) > most:
        return f"{', '.join(items[: most - 1])} and {len(items) - most + 1:,} more"
    return " and ".join([", ".join(items[:-1]), items[-1]]) if len(items) > 1 else "".join(items)


def shortened(name: str, most: int = 40) -> str:
    """On one line, and cut in the middle, since long names often differ only at the end."""
    line, tail = " ".join(name.split()), most // 3
    return line if len(line) <= most else f"{line[: most - tail - 1]}…{line[len(line) - tail :]}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(value: object, most: int = 40) -> str:
    """A value as it may stand in a message, however long it is."""
    text = str(value)
    return f"“{text[:most]}{'…' if len(text) > most else ''}”"
