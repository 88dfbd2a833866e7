"""A quick look for modes of the posterior that moves of one variable at a time would not reach."""
