"""Every use of a name that Streamlit or Starlette does not promise to keep, each with a way to do without."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import TYPE_CHECKING, Any

import streamlit as st

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator as Container
else:
    Container = Any

__all__ = ["Container", "drop_servers_copy", "keep_uploads_in_memory", "main_area", "presence", "unseen"]

_GONE = (ImportError, AttributeError, TypeError)


def unseen() -> AbstractContextManager[Any]:
    """A place that takes no room on the page. Without it, an empty component leaves a small gap."""
    return getattr(st, "_event", None) or nullcontext()


def main_area() -> AbstractContextManager[Any]:
    """The page's body, even from within the sidebar. Without it, what is drawn stays where it is."""
    return getattr(st, "_main", None) or nullcontext()


def keep_uploads_in_memory(most_bytes: int) -> bool:
    """The web server would move any upload over 1 MB to a temporary file. Returns whether it now will not."""
    with suppress(*_GONE):
        from starlette.formparsers import MultiPartParser

        if hasattr(MultiPartParser, "spool_max_size"):
            MultiPartParser.spool_max_size = most_bytes
            return True
    return False


def _context() -> Any:
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    return get_script_run_ctx()


def drop_servers_copy(file: Any) -> None:
    """Without this, Streamlit keeps every file of a visit until its end."""
    with suppress(*_GONE):
        context = _context()
        context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)


def presence() -> Callable[[], bool] | None:
    """Tells, from any thread, whether the present visitor is still connected."""
    with suppress(*_GONE):
        from streamlit import runtime

        if runtime.exists():
            is_active, session = runtime.get_instance().is_active_session, _context().session_id
            return lambda: is_active(session)
    return None
