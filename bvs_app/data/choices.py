"""The controls that overrule how a file is read. None of them is a link parameter."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from bvs_core.datasets.files.cells.decoding import CODE_PAGES
from bvs_core.datasets.files.cells.delimited import SEPARATORS
from bvs_core.datasets.files.table import USUAL_RESPONSES

from ..state import visit
from ..state.uploads import Upload
from ..text import plain
from ..ui import widgets

_AUTOMATIC = "Automatic"
_HEADER_LINES = 50
_MARKS = {".": "Point: 1.5", ",": "Comma: 1,5"}
_ENCODINGS = {"utf-8": "UTF-8", "utf-16": "UTF-16", "mac-roman": "Western European (old Mac)"} | {
    code: f"{script} ({code})" for code, script in CODE_PAGES.items()
}
_GUESSED = re.compile(r"^Read |^Some bytes|\bheader\b")  # the notes that these controls can overrule
_ALL_BUT, _ONLY = "All but…", "Only…"


def bound(name: str, shown: Any, change: Callable[[Upload, Any], Upload]) -> dict[str, Any]:
    uploads = visit.current().uploads
    count = uploads.count

    def keep(value: Any) -> None:
        if uploads.latest is not None and uploads.count == count:  # not a late word on an earlier file
            uploads.latest = change(uploads.latest, value)

    return widgets.bound(f"upload:{name}", shown, keep)


def several(field: str, label: str, options: list[str], shown: Sequence[str] | None, **more: Any) -> None:
    names = list(shown or ())
    binding = bound(field, names, lambda upload, new: upload.with_columns(**{field: tuple(new)}))
    st.multiselect(label, options, names, **binding, **more)


def column_choices(upload: Upload) -> None:
    if upload.table is None:
        return
    names, chosen = upload.table.names, upload.settled(upload.table)
    others = [name for name in names if name != chosen.response]
    response, rule, listed, categories = st.columns([3, 3, 4, 3])
    response.selectbox(
        "Response",
        names,
        names.index(str(chosen.response)),
        help="The column to explain: numbers, or text with two values. Type to search.",
        **bound("response", chosen.response, lambda upload, new: upload.with_columns(response=new)),
    )
    if chosen.response not in (upload.columns.response, *USUAL_RESPONSES):
        response.caption(":orange[:material/help: A guess. Is it the right one?]")
    mode = _ONLY if chosen.only else _ALL_BUT
    rule.segmented_control(
        "Predictors",
        [_ALL_BUT, _ONLY],
        default=mode,
        required=True,
        width="stretch",
        help="Name the columns to leave out, or the only ones to use: whichever list is shorter.",
        **bound("only", mode, lambda upload, new: upload.with_columns(only=new == _ONLY)),
    )
    with listed:
        if chosen.only:
            several("kept", "Columns to use", others, chosen.kept, placeholder="All, until you pick some")
        else:
            meaning = "IDs, names and dates start here. Take one off the list to use it."
            several("left_out", "Columns left out", others, chosen.left_out, placeholder="None", help=meaning)
    with categories:
        meaning = "Numbers that are codes for groups. Columns of text become categories by themselves."
        several(
            "categorical", "Treat as categories", others, chosen.categorical, placeholder="None", help=meaning
        )


def _option(upload: Upload, option: str, label: str, meaning: str, labels: Mapping[Any, str]) -> None:
    values = {_AUTOMATIC: None} | {text: value for value, text in labels.items()}
    shown = labels.get(upload.options.get(option), _AUTOMATIC)
    binding = bound(option, shown, lambda upload, new: upload.with_option(option, values.get(new)))
    st.selectbox(label, list(values), list(values).index(shown), help=meaning, width=180, **binding)


def reading_choices(upload: Upload) -> None:
    (kind, word, parts, chosen), table = upload.contents, upload.table
    if len(parts) > 1:
        part = upload.options.get("sheet", chosen) or None
        binding = bound("sheet", part, lambda upload, new: upload.with_option("sheet", new))
        st.selectbox(
            word.capitalize(), parts, parts.index(part) if part in parts else None, width=300, **binding
        )
    if kind == "columns":
        return
    doubts = table.doubts if table else []
    with st.expander("How the file is read", expanded=bool(upload.error or doubts or upload.options)):
        with st.container(horizontal=True):
            _option(upload, "decimal", "Decimal mark", "The other mark then parts thousands.", _MARKS)
            place = "Line" if kind == "text" else "Row"
            headers = {False: "No header"} | {line: f"{place} {line}" for line in range(1, _HEADER_LINES + 1)}
            _option(upload, "header", "Header", "Where the columns' names stand.", headers)
            if kind == "text":
                separators = {mark: name.capitalize() for mark, name in SEPARATORS.items()}
                _option(upload, "separator", "Separator", "What parts the cells of a line.", separators)
                _option(upload, "encoding", "Encoding", "Change it if letters look wrong.", _ENCODINGS)
        for doubt in doubts:
            st.warning(plain(doubt), icon=":material/help:")
        for note in table.notes if table else []:
            if _GUESSED.search(note):
                st.caption(plain(note))
