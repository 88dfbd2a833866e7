"""How a posterior is computed: a folder for each method, what they share, and the same in plain NumPy."""

from .enumeration.method import Exact
from .gibbs.method import Gibbs
from .method import Method
from .shotgun.method import Shotgun
from .susie.method import IBSS

__all__ = ["IBSS", "Exact", "Gibbs", "Method", "Shotgun"]
