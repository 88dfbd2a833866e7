"""One result type for every prior and method."""
