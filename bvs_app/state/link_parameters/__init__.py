"""Link parameters that change what a page shows, and not the scenario.

Each module here names its own. `SETTINGS` are classes of declared settings. `PICKS` are parameters whose
options depend on the result: they are kept as text, and checked where they are used.
"""

import importlib
import pkgutil

from bvs_core import links

_MODULES = [importlib.import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)]

VIEW = {
    parameter.key: parameter
    for module in _MODULES
    for owner in module.SETTINGS
    for parameter in links.parameters(owner).values()
}
PICKS = tuple(key for module in _MODULES for key in module.PICKS)
