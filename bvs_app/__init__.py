"""What the pages of the dashboard share."""

import os

CACHE_VARIABLE = "BVS_LAB_CACHE_MB"

# After each product, OpenBLAS's threads would otherwise spin for a while on cores that others need.
os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "16")
