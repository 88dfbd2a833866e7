"""Lessons as text files: reading and checking them, and computing their numbers and figures."""
