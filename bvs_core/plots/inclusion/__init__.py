"""Which variables are in: PIPs, credible sets and single effects."""
