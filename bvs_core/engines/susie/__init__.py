"""SuSiE's algorithm."""
