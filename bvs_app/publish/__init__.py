"""Lessons and handouts as one HTML file that needs no server. Every frame in it is computed beforehand."""
