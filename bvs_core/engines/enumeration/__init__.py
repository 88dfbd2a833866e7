"""The exact posterior, by weighing every model."""
