"""How large the coefficients are."""
