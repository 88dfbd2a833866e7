"""The Data page. How a file is read is no part of a link."""

SETTINGS = ()
PICKS = ("panels",)
