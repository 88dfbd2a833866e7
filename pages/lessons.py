"""Lessons."""

from bvs_app.controls import scenario_controls

scenario_controls()
