"""The glossary, one click away on every page."""

from collections.abc import Iterable

import streamlit as st

from bvs_core.lessons.glossary import glossary

from .text import plain


def definitions(terms: Iterable[str]) -> str:
    return "\n\n".join(f"**{plain(term)}:** {plain(glossary()[term])}" for term in terms)


def glossary_button() -> None:
    """A popover opens without a new run, so it never interrupts work in progress."""
    with st.sidebar.popover("Glossary", icon=":material/menu_book:", type="tertiary", key="glossary"):
        st.markdown(definitions(glossary()), width=520)
