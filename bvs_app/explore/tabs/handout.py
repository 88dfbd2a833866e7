"""The Save tab's interactive handout: what goes in it, what it will cost, and the file."""

from typing import Any

import streamlit as st

from bvs_core import links
from bvs_core.errors import InputError, counted
from bvs_core.links import Values

from ...publish.handout import MOST_SLIDERS, STOPS, USUAL_STOPS, Handout
from ...state import visit
from ...state.link_parameters.explore import look_of
from ...text import plain
from ...ui import widgets, work


def _kept(choices: Values, key: str, shown: Any) -> dict[str, Any]:
    return widgets.bound(f"handout_{key}", shown, lambda new: choices.update({key: new}))


def _chosen(choices: Values) -> Handout:
    here = visit.current()
    draft, look = here.draft, look_of(here.view)
    priors, labels = choices.get("priors", [draft.prior.key]), links.prior_choice().setting.choices or {}
    meaning = "Each has the settings that you last gave it."
    st.pills(
        "Priors",
        selection_mode="multi",
        wrap=True,
        default=priors,
        help=meaning,
        **widgets.labelled(labels),
        **_kept(choices, "priors", priors),
    )
    bare = Handout(draft, look, priors)
    offers = bare.offers
    sliders = [key for key in choices.get("sliders", bare.usual_sliders) if key in offers]
    if offers:
        label = f"Sliders, up to {MOST_SLIDERS}"
        st.pills(
            label,
            selection_mode="multi",
            wrap=True,
            default=sliders,
            **widgets.labelled(offers),
            **_kept(choices, "sliders", sliders),
        )
    stops = choices.get("stops", USUAL_STOPS[min(len(sliders), MOST_SLIDERS)])
    meaning = "Every combination of the stops is computed beforehand."
    st.slider(
        "Stops on each slider", STOPS[0], STOPS[-1], stops, help=meaning, **_kept(choices, "stops", stops)
    )
    return Handout(draft, look, priors, sliders, stops)


def show() -> None:
    choices = st.session_state.setdefault("_handout", {})
    st.caption(
        "One HTML file with these charts and a few sliders. It needs no server, so put it on your course "
        "page."
    )
    left, right = st.columns(2, gap="medium")
    with left:
        handout = _chosen(choices)
    with right:
        title, text = choices.get("title", ""), choices.get("text", "")
        st.text_input("Title", title, max_chars=200, **_kept(choices, "title", title))
        st.text_area(
            "A few lines for the students, in plain text",
            text,
            max_chars=3000,
            **_kept(choices, "text", text),
        )
        if handout.draft.uploaded:
            st.caption("The file will hold the results and your columns' names, and none of your rows.")
        if parts := _made(handout, choices):
            file = handout.file(parts, title, text)
            widgets.download(
                "handout", f"Handout (HTML, {len(file) / 1e6:.1f} MB)", "handout.html", lambda: file
            )


def _made(handout: Handout, choices: Values) -> list[str] | None:
    """The latest one is kept for this visitor, so that a new title costs nothing."""
    try:
        frames, size, seconds, traces = handout.forecast
    except InputError as error:
        st.warning(plain(str(error)), icon=":material/error:")
        return None
    if choices.get("made", (None,))[0] != handout.recipe:
        work.wait_for_engines()
        about = f"It has {counted(frames, 'frame')} and about {size / 1e6:.0f} MB"
        about += ", with no room for traces" * (not traces)
        remedy = f"{about}. Fewer stops, sliders or priors make it less."
        parts = work.run(
            handout.parts, key="handout", what="This handout", seconds=seconds, remedy=remedy, always_ask=True
        )
        if parts is None:
            return None
        choices["made"] = handout.recipe, parts
    return choices["made"][1]
