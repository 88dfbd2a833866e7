"""The parts of the Sensitivity page: one module a view, and what they share."""
