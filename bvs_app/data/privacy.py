"""An upload stays in memory, and only while its visitor is there."""

import threading
import time
import weakref
from collections.abc import Callable

from bvs_core import links

from .. import internals
from ..compute import cache
from ..state.uploads import Uploads
from ..state.visit import Visit

_LOOK_SECONDS = 15
_MISSED_LOOKS = 9  # just over the two minutes for which Streamlit lets a browser reconnect


def _forget_results(uploads: Uploads) -> None:
    for data in list(uploads.made):
        cache.forget(data)


def forget(here: Visit) -> None:
    """Let go of the visitor's file, and of every result that was computed from it."""
    _forget_results(here.uploads)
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
    if here.uploads.watched:
        return
    here.uploads.watched = True
    if is_present := internals.presence():
        threading.Thread(target=forget_when_gone, args=(here, is_present), daemon=True).start()
    else:  # on a thread, since a collection can begin while this one holds the cache's lock
        weakref.finalize(
            here, threading.Thread(target=_forget_results, args=[here.uploads], daemon=True).start
        ).atexit = False
