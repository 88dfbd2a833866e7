"""Take a file in, and put it to use if it can be read."""

import streamlit as st

from bvs_core import links
from bvs_core.datasets.files.limits import MOST_BYTES, MOST_CELLS
from bvs_core.errors import quoted

from .. import internals
from ..compute import cache
from ..state import visit
from ..state.uploads import Upload
from ..text import plain
from . import choices, missing_values, privacy


def uploader() -> None:
    here = visit.current()
    # A new key after each file empties the box, so that it never names a file that is not in use.
    key = f"file:{here.uploads.count}"

    def received() -> None:
        if (file := st.session_state.get(key)) is not None:
            here.touch()
            here.uploads.latest = Upload(file.name, file.getvalue())
            here.uploads.count += 1
            internals.drop_servers_copy(file)
            privacy.watch(here)

    if not internals.keep_uploads_in_memory(2 * MOST_BYTES):
        st.caption(
            "With this version of the web server, a large file may pass through a temporary file on disk."
        )
    st.file_uploader(
        "Your own data: text, Excel, SPSS, Stata, SAS, R and more",
        key=key,
        on_change=received,
        help=f"One row a case, one column a variable, and at most {MOST_CELLS:,} cells. OpenDocument, "
        "MATLAB (X and y), Parquet, JSON and zipped files are read too. The file stays in the server's "
        "memory for your visit alone, and is never part of a link.",
    )


def read_latest() -> None:
    """Before anything is drawn, so that the whole page shows the new data."""
    here = visit.current()
    upload = here.uploads.latest
    if upload is None or upload.is_read:
        return
    with st.spinner("Reading the file…"):
        upload.read()
        if upload.data is None or upload is not here.uploads.latest:
            return
        if here.draft.upload is not None:
            cache.forget(here.draft.upload)
            here.unpin_upload()
        here.uploads.working = upload
        here.uploads.made.add(upload.data)
        here.draft.shared |= {"data": links.UPLOAD, links.UPLOAD: upload.data}
        here.drop_named_picks()
        if not {*here.draft.shared.get("always", ()), *dict(here.draft.shared.get("prior_odds", ()))} <= set(
            upload.data.names
        ):
            here.forget_knowledge()
    here.write()


def _give_up() -> None:
    here = visit.current()
    here.touch()
    here.uploads.latest = here.uploads.working


def _remove() -> None:
    here = visit.current()
    here.touch()
    privacy.forget(here)
    here.draft.shared["data"] = links.SIMULATED


def file_panel() -> None:
    """The choices for the file in use, or for one that needs repair."""
    here = visit.current()
    upload, working = here.uploads.latest, here.uploads.working
    if upload is None or not (upload.error or here.draft.uploaded):
        return
    with st.container(border=True, gap="xsmall"):
        with st.container():
            if upload.error:
                kept = "" if here.draft.needs_file else " Meanwhile the earlier data stay in use."
                news = f"{quoted(upload.name, 80)} cannot be used as it stands. {upload.error}{kept}"
                st.error(plain(news), icon=":material/error:")
        choices.column_choices(upload)
        with st.container():
            missing_values.remedies(upload)
        missing_values.controls(upload)
        choices.reading_choices(upload)
        if not upload.error:
            st.button("Remove the file", key="upload:remove", icon=":material/delete:", on_click=_remove)
            return
        if upload.table is not None:
            st.caption("The start of the file, as it was read:")
            st.dataframe(upload.table.preview(), height=180)
        same_file = working is not None and working.content is upload.content
        label = "Go back to the choices that worked" if same_file else "Discard this file"
        st.button(label, key="upload:undo", icon=":material/undo:", on_click=_give_up)
