"""Load the core and compile its engines in the background, from the moment the server starts.

Nothing here imports the core at the top, so that the server answers while it loads.
"""

import gc
import importlib
import threading
from collections.abc import Callable

_PAUSE_SECONDS = 5  # in which the first page is drawn without competition

imported = threading.Event()  # wait for it before importing the core: two threads at once can deadlock
wanted = threading.Event()  # set it to end the pause
finished = threading.Event()


def _load(import_pages: Callable[[], None]) -> None:
    """What the first page needs. Collecting garbage meanwhile would only search the libraries, and slowly."""
    gc.disable()
    try:
        import_pages()
        gc.freeze()  # or each later search would stop everyone
        imported.set()
        from bvs_core import fitting, plots, simulate

        plots.violins(fitting.fit(simulate(n=20, p=4)))
    finally:
        gc.enable()
        imported.set()  # after a failure too, which the page then shows


def warm(import_pages: Callable[[], None]) -> None:
    try:
        _load(import_pages)
        from bvs_core import fitting

        wanted.wait(_PAUSE_SECONDS)
        fitting.warm_up()
    finally:
        finished.set()
    for slow in ("arviz_stats.base", "sklearn.linear_model"):  # or the first visitor to need one would wait
        importlib.import_module(slow)
