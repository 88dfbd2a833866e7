"""The glossary, one click away on every page."""

from collections.abc import Iterable
from functools import cache

import streamlit as st

from bvs_core.lessons.glossary import glossary

from ..text import plain


@cache
def _definition(term: str) -> str:
    return f"**{plain(term)}:** {plain(glossary()[term])}"


def definitions(terms: Iterable[str]) -> str:
    return "\n\n".join(map(_definition, terms))


def glossary_button() -> None:
    """A popover opens without a new run, so it never interrupts work in progress."""
    with st.popover("Glossary", type="tertiary", key="glossary"):
        st.markdown(definitions(glossary()), width=520)
