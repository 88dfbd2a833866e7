"""The terms that a lesson can mark, and their definitions."""

import difflib
import tomllib
from functools import cache

from ..errors import InputError, quoted
from ..resources import ROOT


@cache
def glossary() -> dict[str, str]:
    """Plain-text definitions by term, in alphabetical order."""
    terms = tomllib.loads((ROOT / "data" / "glossary.toml").read_text(encoding="utf-8"))
    return {term: terms[term] for term in sorted(terms, key=str.casefold)}


def term_for(words: str) -> str:
    """The entry that `words` name, whatever their case, and with or without a plural s."""
    entries = {term.casefold(): term for term in glossary()}
    wanted = " ".join(words.split()).casefold()
    if term := entries.get(wanted) or entries.get(wanted.removesuffix("s")):
        return term
    near = difflib.get_close_matches(wanted, entries, 1)
    hint = f" Did you mean {entries[near[0]]}?" if near else ""
    raise InputError(f"{quoted(words)} is not a term of the glossary.{hint}")
