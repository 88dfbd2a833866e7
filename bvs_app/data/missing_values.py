"""The controls for what counts as missing in a file, and what becomes of an incomplete row."""

from typing import Any

import streamlit as st

from bvs_core.errors import listed

from ..state import visit
from ..state.uploads import Upload
from ..text import plain
from .choices import bound, several

_DROP, _FILL = "Drop them", "Fill in means"
_MOST_OFFERED = 30


def _change(**choices: Any) -> None:
    here = visit.current()
    here.touch()
    if here.uploads.latest is not None:
        here.uploads.latest = here.uploads.latest.with_columns(**choices)


def _remedy(key: str, label: str, **choices: Any) -> None:
    st.button(plain(label), key=f"upload:{key}", icon=":material/build:", on_click=_change, kwargs=choices)


def remedies(upload: Upload) -> None:
    """In sight, since the result may hang on them."""
    if upload.regression is None or upload.table is None:
        return
    found, chosen = upload.regression, upload.settled(upload.table)
    for caution in found.data.cautions:
        st.warning(plain(caution.partition(" Choose on")[0]), icon=":material/warning:")
    if not (found.data.cautions or found.suspected):
        return
    with st.container(horizontal=True):
        if found.to_blame:
            kept = tuple(name for name in chosen.kept or () if name not in found.to_blame)
            left_out = (*(chosen.left_out or ()), *found.to_blame)
            _remedy("blamed", f"Leave out {listed(found.to_blame)}", kept=kept, left_out=left_out)
        if found.data.cautions:
            _remedy("fill", _FILL, fill_missing=True)
        if codes := found.suspected:
            _remedy("declare", f"Treat {listed(codes, 3)} as missing", missing=(*chosen.missing, *codes))


def controls(upload: Upload) -> None:
    if (table := upload.table) is None:
        return
    chosen, suspected = upload.columns, upload.regression.suspected if upload.regression else []
    twofold = [
        (f"{table.names[j]}={word}", reason)
        for j, words in table.twofold.items()
        for word, reason in words.items()
    ]
    in_use = bool(chosen.missing or chosen.not_missing or chosen.fill_missing)
    with st.expander("Missing values", expanded=in_use or "missing" in (upload.error or "").lower()):
        codes, words, rows = st.columns([4, 4, 3])
        with codes:
            offered = [*suspected, *(text for text, reason in twofold if reason)][:_MOST_OFFERED]
            several(
                "missing",
                "Codes for a missing value",
                list(dict.fromkeys([*chosen.missing, *offered])),
                chosen.missing,
                accept_new_options=True,
                placeholder="Type one, such as 999",
                help="999 applies to every column, and age=999 to one. Empty cells always count.",
            )
        with words:
            offered = [text for text, reason in twofold if not reason][:_MOST_OFFERED]
            several(
                "not_missing",
                "Words that are categories",
                list(dict.fromkeys([*chosen.not_missing, *offered])),
                chosen.not_missing,
                accept_new_options=True,
                placeholder="Type one, such as NA",
                help="NA can mean “not applicable” or “North America”. Listed here, it is a category.",
            )
        mode = _FILL if chosen.fill_missing else _DROP
        rows.segmented_control(
            "Incomplete rows",
            [_DROP, _FILL],
            default=mode,
            required=True,
            width="stretch",
            help="Filling in a predictor's mean keeps the row, but treats a guess as data. "
            "A row without a response is always dropped.",
            **bound("incomplete", mode, lambda upload, new: upload.with_columns(fill_missing=new == _FILL)),
        )
