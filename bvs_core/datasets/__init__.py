"""Data: the `Dataset` type, simulation and the bundled examples."""
