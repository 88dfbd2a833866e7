"""The pin: a result that stays behind the present one, as a ghost."""

import streamlit as st

from bvs_core import links
from bvs_core.frames import Result
from bvs_core.scenario import Scenario

from ..compute import results
from ..state import visit
from ..ui import fits


def _switch() -> None:
    here = visit.current()
    here.apply_changes()  # a slider that was let go just before is part of what is pinned
    here.touch()
    here.pin = {} if here.pin else here.draft.link(private=True)


def button() -> None:
    pinned = bool(visit.current().pin)
    st.button(
        "Unpin" if pinned else "Pin",
        key="pin",
        type="tertiary",
        icon=":material/keep_off:" if pinned else ":material/keep:",
        help="Take the grey ghost away." if pinned else "Keep this result in grey behind the next ones.",
        on_click=_switch,
    )


def scenario() -> Scenario | None:
    """None without a pin, or without the file that it was made on."""
    here = visit.current()
    draft = links.Draft.read(here.pin)[0]
    draft.shared[links.UPLOAD] = here.draft.upload
    return results.suited_scenario(draft)[0] if here.pin and not draft.needs_file else None


def result(pinned: Scenario | None) -> Result | None:
    """It takes one element's place on the page, whether or not there is a pin."""
    with st.container():
        if pinned is None:
            if visit.current().pin:
                st.info("The pinned result was made on an uploaded file, and appears once you upload it.")
            return None
        post = fits.posterior(pinned, "pinned_fit", "The pinned fit")
    return None if post is None else Result(pinned, post)
