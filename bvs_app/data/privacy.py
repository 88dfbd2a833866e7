"""An upload stays in memory, and only while its visitor is there."""

import threading
import time
from collections.abc import Callable

from starlette.formparsers import MultiPartParser
from streamlit import runtime
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx

from bvs_core import links
from bvs_core.datasets.files.limits import MOST_BYTES

from ..compute import cache
from ..state.visit import Visit

_LOOK_SECONDS = 15
_MISSED_LOOKS = 9  # just over the two minutes for which Streamlit lets a browser reconnect


def keep_off_disk() -> None:
    """The web server would move any upload over 1 MB to a temporary file."""
    MultiPartParser.spool_max_size = 2 * MOST_BYTES


def drop_servers_copy(file_id: str) -> None:
    """Streamlit would keep every file of a visit until its end."""
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)


def forget(here: Visit) -> None:
    """Let go of the visitor's file, and of every result that was computed from it."""
    for data in list(here.uploads.made):
        cache.forget(data)
    here.unpin_upload()
    here.uploads.latest = here.uploads.working = here.draft.shared[links.UPLOAD] = None


def forget_when_gone(here: Visit, is_present: Callable[[], bool]) -> None:
    missed = 0
    while missed < _MISSED_LOOKS:
        time.sleep(_LOOK_SECONDS)
        missed = 0 if is_present() else missed + 1
    forget(here)
    here.uploads.watched = False


def watch(here: Visit) -> None:
    """Streamlit clears an ended visit only when another comes or goes, and a cache only when it is full."""
    context = get_script_run_ctx()
    if here.uploads.watched or context is None or not runtime.exists():
        return
    here.uploads.watched = True
    server, session = runtime.get_instance(), context.session_id
    threading.Thread(
        target=forget_when_gone, args=(here, lambda: server.is_active_session(session)), daemon=True
    ).start()
