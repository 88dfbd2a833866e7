"""Questions that take more than one fit, or a fit to part of the data."""
